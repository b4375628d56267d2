using IoTRan.Control.Networks;
using IoTRan.Control.Slots;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Slots;

/// <summary>
/// The coordinator's online loop for time slots. It takes the stations' lists, decides when to plan, and tells the streams.
/// It lives on the grain's thread, and all work that grows with the devices is done elsewhere.
/// </summary>
internal sealed partial class SlotLoop(string network, IControlStore store, Action superseded, ILogger logger) : IDisposable
{
    private const int RestAfterMs = 1000;
    private const int LongestFirstGatherMs = 1000;

    private static readonly TimeSpan IdleCheck = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Guid _activation = Guid.NewGuid();
    private readonly CancellationTokenSource _stop = new();
    private readonly HeardLists _lists = new();
    private readonly Bell _work = new();
    private readonly Bell _news = new();
    private readonly SlotInspector _inspector = new();
    private readonly StandingFault _fault = new(reason => LogFault(logger, network, reason));
    private readonly SolePlanShelf<SlotPlan> _shelf = new(store, network, "slots", SlotPlan.Format, superseded, logger);
    private SlotPlanner? _planner;
    private Task _loaded = Task.CompletedTask;
    private NetworkSpec? _spec;
    private HashSet<string> _stations = [];

    // Stations that had devices before a restart. Planning without their lists would take those devices for gone.
    private HashSet<string> _awaited = [];
    private long _plannedChanges;
    private long _settledChanges;
    private long _revision;

    public bool IsSettled => _settledChanges == _lists.Changes;

    private SlotLoopSettings Settings => _spec?.Slots ?? new SlotLoopSettings();

    private NetworkControls Controls => _spec?.Controls ?? NetworkControls.None;

    public void Start(NetworkSpec? spec)
    {
        _planner = new SlotPlanner(new SlotPublisher(_shelf, store.History), _work.Ring);
        Configure(spec);
        _loaded = TryAsync(LoadAsync);
        RunAsync(_planner, _stop.Token).Ignore();
    }

    /// <summary>Null is a network that has been deleted, whose devices are told to stop.</summary>
    public void Configure(NetworkSpec? spec)
    {
        if (ReferenceEquals(spec, _spec))
        {
            return;
        }

        (SlotLoopSettings before, NetworkControls controlsBefore) = (Settings, Controls);
        (_spec, _stations) = (spec, [.. spec?.Stations.Select(station => station.Site.Id) ?? []]);
        _lists.DropWhere(list => !_stations.Contains(list.Station));
        bool isAlike =
            Settings == before && Controls.IsLive == controlsBefore.IsLive && Controls.Slots.SequenceEqual(controlsBefore.Slots);
        if ((!isAlike && !_lists.IsEmpty) || (spec is null && _awaited.Count > 0))
        {
            _lists.NoteChange();
        }

        _work.Ring();
    }

    public ReportCount Hear(HeardList[] lists)
    {
        foreach (HeardList list in lists.Where(list => _stations.Contains(list.Station)))
        {
            _lists.Take(list);
        }

        _work.Ring();
        return new ReportCount(_activation, _lists.Changes);
    }

    /// <summary>Answers as soon as there is news for the stream, and otherwise after a moment.</summary>
    public async Task<SlotNews> WatchAsync(PlanWatch known)
    {
        await _loaded;
        foreach (string station in known.ToldVersions.Keys.Except(known.Overdue))
        {
            _lists.NotePresent(station);
        }

        SlotNews news = NewsFor(known);
        if (news.Revision == known.Revision && news.Stations.Length == 0)
        {
            await _news.WaitAsync(IdleCheck, _stop.Token);
            news = NewsFor(known);
        }

        if (news.Stations.Length > 0)
        {
            await _shelf.ConfirmAsync();
        }

        return news;
    }

    public async Task<SlotStatus> ReadAsync()
    {
        await _loaded;
        return Status();
    }

    /// <summary>Does not wait for the stored plan to be read.</summary>
    public SlotStatus Status() => new(_planner!.Plan, Settings.Method, IsSettled, _fault.Reason, _planner.Advice);

    public SlotInsight Inspect() =>
        _inspector.Inspect(new SlotSnapshot(_lists.Changes, _lists.ToArray(), Settings), _planner!.Plan, _stop.Token);

    public void Dispose()
    {
        _stop.Cancel();
        _planner?.Dispose();
    }

    private SlotNews NewsFor(PlanWatch known)
    {
        SlotPlan plan = _planner!.Plan;
        var untold = new List<StationSlots>();
        foreach ((string station, long toldVersion) in known.ToldVersions.Where(told => told.Value != plan.Version))
        {
            // A station whose list is gone drops out of the plan, and would follow its old schedule for ever.
            bool followsOlderPlan = toldVersion > 0 && toldVersion < plan.Version;
            IEnumerable<StationSlots> parts =
                _planner.PartsOf(station).Select(part => part.Within(Settings.Parameters));
            untold.AddRange(followsOlderPlan ? parts.DefaultIfEmpty(new StationSlots(station, [])) : parts);
        }

        return new SlotNews(_revision, new ReportCount(_activation, _settledChanges), plan.Version, plan.Clock, [.. untold]);
    }

    private async Task LoadAsync()
    {
        await _planner!.LoadAsync();
        _awaited = [.. _planner.Plan.Serving().Select(station => station.Station)];
    }

    private async Task RunAsync(SlotPlanner planner, CancellationToken stop)
    {
        await _loaded;
        while (!stop.IsCancellationRequested)
        {
            bool isAtRest = MonotonicClock.NowMs - _lists.ChangedAtMs >= RestAfterMs;
            if (!planner.IsLoaded)
            {
                await Task.Delay(RetryAfter, stop);
                await TryAsync(LoadAsync);
            }
            else if (_lists.Changes != _plannedChanges || planner.HasWork(isAtRest))
            {
                await PlanAsync(planner, isAtRest, stop);
            }
            else
            {
                await _work.WaitAsync(IdleCheck, stop);
            }

            _lists.ReviewPresence(_spec?.Settings.StaleAfterMs ?? 0);
            if (Settings.ForgetAfterMs is { } memoryMs)
            {
                long oldestMs = UnixTime.NowMs - memoryMs;
                _lists.DropWhere(list => list.AtUnixMs < oldestMs);
            }
        }
    }

    private async Task PlanAsync(SlotPlanner planner, bool isAtRest, CancellationToken stop)
    {
        await GatherAsync(isFirst: planner.Plan.Clock.SlotCount == 0, stop);
        var snapshot = new SlotSnapshot(_lists.Changes, _lists.ToArray(), Settings) { Controls = Controls };
        bool hasChanged = snapshot.Changes != _plannedChanges;
        Exception? failure = await TryAsync(() => planner.PlanAsync(snapshot, isAtRest && !hasChanged, stop));

        // Storage may come back, but the same lists would make an algorithm fail again.
        if (failure is IOException)
        {
            await Task.Delay(RetryAfter, stop);
            return;
        }

        _plannedChanges = snapshot.Changes;
        _settledChanges = planner.IsFinished ? snapshot.Changes : _settledChanges;
        _revision++;
        _news.Ring();
    }

    // Stations report at about the same time. A schedule made from half of a round's lists would move devices for nothing.
    private async Task GatherAsync(bool isFirst, CancellationToken stop)
    {
        int roundMs = _spec?.Settings.RoundMs ?? 0;
        int longestMs = isFirst ? LongestFirstGatherMs : roundMs;
        int quietMs = isFirst ? LongestFirstGatherMs / 5 : Math.Clamp(roundMs / 20, 2, 50);
        long startMs = MonotonicClock.NowMs;
        while (true)
        {
            _awaited.RemoveWhere(station => _lists.Has(station) || !_stations.Contains(station));
            long waitedMs = MonotonicClock.NowMs - startMs;
            bool isAwaiting = _awaited.Count > 0 && waitedMs < _spec?.Settings.StaleAfterMs;
            if (!isAwaiting && (waitedMs >= longestMs || MonotonicClock.NowMs - _lists.ChangedAtMs >= quietMs))
            {
                _awaited.Clear();
                return;
            }

            await Task.Delay(isAwaiting ? quietMs : (int)Math.Max(1, _lists.ChangedAtMs + quietMs - MonotonicClock.NowMs), stop);
        }
    }

    /// <summary>If it fails, the last good schedule stays and the fault is shown.</summary>
    private async Task<Exception?> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            _fault.Clear();
            return null;
        }
        catch (Exception failure) when (!_stop.IsCancellationRequested)
        {
            _fault.Note(failure);
            return failure;
        }
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "The slots of network {Network} stay as they are: {Reason}")]
    private static partial void LogFault(ILogger logger, string network, string reason);
}
