using IoTRan.Radio;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Grains.Storage;

/// <summary>The term that one activation has taken, which fences all that it writes.</summary>
internal sealed class HeldTerm
{
    private readonly WriterTerm _term;
    private readonly Action _ended;
    private long _confirmedAtMs;

    private HeldTerm(IControlStore store, string network, WriterTerm term, long askedAtMs, Action ended) =>
        (Store, Network, _term, _confirmedAtMs, _ended) = (store, network, term, askedAtMs, ended);

    public IControlStore Store { get; }

    public string Network { get; }

    public long Number => _term.Term;

    // A pause of the process is what this guards against, so it takes no other clock.
    private static long NowMs => TimeProvider.System.MonotonicMs;

    /// <summary>Ends every earlier term of this writer. What is read afterwards, none of them can change.</summary>
    /// <param name="store">Where terms and plans are.</param>
    /// <param name="network">Whose plans it writes.</param>
    /// <param name="writer">Its key among the terms.</param>
    /// <param name="ended">Is called, on any thread, when a later term turns out to have begun.</param>
    public static async Task<HeldTerm> TakeAsync(IControlStore store, string network, string writer, Action ended)
    {
        long askedAtMs = NowMs;
        var term = new WriterTerm(writer, await store.TakeNextTermAsync(writer));
        return new HeldTerm(store, network, term, askedAtMs, ended);
    }

    /// <summary>For use before a plan is sent, which after a pause may no longer be the latest.</summary>
    /// <exception cref="IOException">The term is over, or storage cannot say.</exception>
    public async Task ConfirmAsync()
    {
        long askedAtMs = NowMs;
        if (askedAtMs - Volatile.Read(ref _confirmedAtMs) >= StationTerm.GraceMs)
        {
            Note((await Store.ReadTermsAsync([_term.Writer]))[_term.Writer] == Number, askedAtMs);
        }
    }

    /// <exception cref="IOException">The term is over, or storage failed.</exception>
    public async Task WriteAsync(string plan, string? json)
    {
        long askedAtMs = NowMs;
        Note(await Store.TryWritePlanAsync(Network, plan, json, _term), askedAtMs);
    }

    private void Note(bool isCurrent, long askedAtMs)
    {
        Volatile.Write(ref _confirmedAtMs, isCurrent ? askedAtMs : askedAtMs - StationTerm.GraceMs);
        if (!isCurrent)
        {
            _ended();
            throw new IOException($"Another silo has taken over the plans of network {Network}.");
        }
    }
}
