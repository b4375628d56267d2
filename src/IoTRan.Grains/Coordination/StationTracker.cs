using IoTRan.Control.Explanations;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Coordination;

/// <summary>What the coordinator has heard from its stations. It sends a setup to any that is not on it.</summary>
internal sealed class StationTracker(string network, NetworkRegistry registry, IGrainFactory grains, TimeProvider time)
{
    // A summary this old means that the activation is gone. The next call to it makes a new one.
    private const int GoneAfterMs = 2000;
    private const int SendAgainAfterMs = 500;
    private const int UsualWaitMs = 2000;

    // Thousands of stations that start at once would leave the silo no thread to answer with for seconds.
    private const int MostCallsUnderWay = 500;

    private readonly Dictionary<string, (StationSummary Summary, long AtMs)> _heard = [];
    private readonly Dictionary<string, long> _waitingSinceMs = [];
    private readonly Dictionary<string, (long Revision, long AtMs, Task Call)> _sent = [];

    // A station's word that it is ready binds its later activations too, so it is kept apart from the newest summary.
    private readonly Dictionary<string, long> _readyForChange = [];

    public void Note(StationSummary summary)
    {
        if (registry.Setups.GetValueOrDefault(summary.Id)?.Number != summary.Number)
        {
            GrainOf(summary.Id).Retire(summary.Number).Ignore();
            return;
        }

        StationSummary? known = _heard.GetValueOrDefault(summary.Id).Summary;
        if (known is null || (summary.Term, summary.Step).CompareTo((known.Term, known.Step)) >= 0)
        {
            _heard[summary.Id] = (summary, time.MonotonicMs);
            if (summary.IsWaiting)
            {
                _waitingSinceMs.TryAdd(summary.Id, time.MonotonicMs);
            }
            else
            {
                _waitingSinceMs.Remove(summary.Id);
            }
        }

        if (summary.ReadyForChange is { } change)
        {
            _readyForChange[summary.Id] = Math.Max(change, _readyForChange.GetValueOrDefault(summary.Id));
        }
    }

    /// <summary>Whether no station holds up the change that these setups lead to.</summary>
    public bool IsReady(IReadOnlyDictionary<string, StationSetup> setups) => setups.All(station =>
        !station.Value.HoldsUpChange || _readyForChange.GetValueOrDefault(station.Key) == station.Value.Change);

    /// <summary>The summaries of the stations that are running.</summary>
    public IEnumerable<StationSummary> Summaries() => registry.Setups.Keys.Select(Running).OfType<StationSummary>();

    /// <summary>
    /// Without the stations that have only just begun to wait, as all do in the course of every change.
    /// </summary>
    public IEnumerable<StationSummary> SummariesToJudge() => Summaries().Where(summary =>
        !_waitingSinceMs.TryGetValue(summary.Id, out long sinceMs) || time.MonotonicMs - sinceMs >= UsualWaitMs);

    /// <summary>Whether every station is running on its newest setup.</summary>
    public bool IsUpToDate() => registry.Setups.Keys.All(id => UpToDate(id) is not null);

    public ForbiddenUse[] ForbiddenUses() => [.. registry.Setups.Keys
        .Select(id => new ForbiddenUse(id, UpToDate(id)?.Forbidden))
        .Where(use => use.Channels is not { IsEmpty: true })];

    public void SendSetups()
    {
        long nowMs = time.MonotonicMs;
        int room =
            MostCallsUnderWay - _sent.Values.Count(sent => !sent.Call.IsCompleted && nowMs - sent.AtMs < GoneAfterMs);
        foreach ((string id, StationSetup setup) in registry.Setups)
        {
            bool isOnItsWay = _sent.TryGetValue(id, out var sent)
                && sent.Revision == setup.Revision && (!sent.Call.IsCompleted || nowMs - sent.AtMs < SendAgainAfterMs);
            if (!isOnItsWay && UpToDate(id) is null && (Running(id) is not null || room-- > 0))
            {
                Task call = GrainOf(id).Configure(setup);
                call.Ignore();
                _sent[id] = (setup.Revision, nowMs, call);
            }
        }

        foreach (string removed in _sent.Keys.Where(id => !registry.Setups.ContainsKey(id)).ToArray())
        {
            // Its loops end once they hear that it is gone.
            foreach (LoopKey loop in LoopKey.AllOf(network, removed))
            {
                loop.HostIn(grains).Follow(registry.Version).Ignore();
            }

            _sent.Remove(removed);
            _heard.Remove(removed);
            _waitingSinceMs.Remove(removed);
            _readyForChange.Remove(removed);
        }
    }

    private StationSummary? Running(string id)
    {
        bool isRunning = _heard.TryGetValue(id, out var heard)
            && heard.Summary.Number == registry.Setups[id].Number && time.MonotonicMs - heard.AtMs < GoneAfterMs;
        return isRunning ? heard.Summary : null;
    }

    private StationSummary? UpToDate(string id) =>
        Running(id) is { } summary && summary.Revision >= registry.Setups[id].Revision ? summary : null;

    private IStationGrain GrainOf(string id) => new StationKey(network, id).GrainIn(grains);
}
