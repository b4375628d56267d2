using IoTRan.Radio;
using IoTRan.Silo.Storage;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Silo.Cluster;

/// <summary>Drives this silo's <see cref="TermWitness"/>: terms come from Redis, or else from all the other silos.</summary>
internal sealed partial class TermVouching(
    RedisStore store, ILocalSiloDetails self, WitnessClient witnesses, IClusterMembershipService membership,
    TimeProvider time, ILogger<TermVouching> logger)
{
    private const int OutageAfterMs = 3000;

    // Well within the 3 s for which a confirmation lasts.
    private static readonly TimeSpan StoreLimit = TimeSpan.FromMilliseconds(600);

    private readonly Lock _gate = new();
    private readonly TermWitness _witness = new(self.SiloAddress.ToParsableString());
    private int _isVouching;
    private long _answeredAtMs;

    public string Silo { get; } = self.SiloAddress.ToParsableString();

    /// <summary>Redis has stopped answering, and the silos have confirmed terms without it.</summary>
    public bool IsVouching => Volatile.Read(ref _isVouching) == 1;

    /// <summary>Calls the witness, which is not safe for threads by itself.</summary>
    public T Use<T>(Func<TermWitness, T> call)
    {
        lock (_gate)
        {
            return call(_witness);
        }
    }

    public void NoteTaken(string writer, long term, long rosterVersion)
    {
        lock (_gate)
        {
            _witness.NoteTaken(writer, term, rosterVersion);
        }
    }

    public long[]? Testify(long rosterVersion, string[] writers) =>
        store.IsLost ? null : Use(witness => witness.Testify(rosterVersion, writers));

    /// <exception cref="IOException">Neither Redis nor the silos can say.</exception>
    public async Task<IReadOnlyDictionary<string, long>> ReadTermsAsync(IReadOnlyCollection<string> writers)
    {
        long askedAtMs = time.MonotonicMs;
        Task<Dictionary<string, long>> reading = ReadStoredAsync(writers);
        reading.Ignore();
        await ((Task)reading).WaitAsync(StoreLimit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (reading.IsCompletedSuccessfully || await VouchAsync([.. writers], askedAtMs) is not { } vouched)
        {
            return await reading;
        }

        if (askedAtMs - Volatile.Read(ref _answeredAtMs) >= OutageAfterMs && Interlocked.Exchange(ref _isVouching, 1) == 0)
        {
            LogVouching(TermWitness.LongestOutageMs / 60_000);
        }

        return vouched;
    }

    /// <summary>Reads the roster too.</summary>
    public async Task<Dictionary<string, long>> ReadStoredAsync(IReadOnlyCollection<string> writers)
    {
        long askedAtMs = time.MonotonicMs;
        (SiloRoster roster, Dictionary<string, long> terms) = await store.ReadRosterAndTermsAsync(writers);
        lock (_gate)
        {
            _witness.NoteRead(roster, terms, askedAtMs);
        }

        Volatile.Write(ref _answeredAtMs, time.MonotonicMs);
        Volatile.Write(ref _isVouching, 0);
        return terms;
    }

    private async Task<Dictionary<string, long>?> VouchAsync(string[] writers, long askedAtMs)
    {
        SiloRoster roster = Use(witness => witness.Roster);

        // During an upgrade, a silo of an earlier release takes terms without being on the roster.
        bool isComplete = membership.CurrentSnapshot.Members.Values.All(member =>
            member.Status == SiloStatus.Dead || roster.Members.Contains(member.SiloAddress.ToParsableString()));
        if (!isComplete || store.IsLost)
        {
            return null;
        }

        long[]?[] testimonies = await Task.WhenAll(
            roster.Members.Except([Silo]).Select(other => witnesses.TryAskAsync(other, roster.Version, writers)));
        return Use(witness => witness.Vouch(roster, writers, testimonies, askedAtMs));
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Redis does not answer. Radios keep being served for up to {Minutes} minutes, as long as every silo stays up. "
        + "Changes are refused.")]
    private partial void LogVouching(int minutes);
}
