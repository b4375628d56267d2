using Google.Protobuf.WellKnownTypes;
using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Slots;

/// <summary>A network's time slots: takes the stations' lists of heard devices, and decides when to plan.</summary>
public sealed class SlotLoop : PlanLoop
{
    private const int RestAfterMs = 1000;
    private const int ReviewEveryMs = 250;
    private const int LongestFirstGatherMs = 1000;

    private readonly TimeProvider _time;
    private readonly HeardLists _lists;
    private readonly SlotPlanner _planner;
    private readonly RelaxationGaps _gaps;
    private readonly long _leastVersion;

    // Stations that had devices before a restart. Planning without their lists would take those devices for gone.
    private readonly HashSet<string> _awaited;
    private LoopNetwork _network = LoopNetwork.None;
    private HashSet<string> _stations = [];
    private SlotPlan _plan;
    private ILookup<string, StationSlots> _parts;
    private long _plannedChanges;
    private long? _gatheringSinceMs;
    private long _proposedAtUs;
    private long _writeUs;

    public SlotLoop(LoopStart start)
        : base(start)
    {
        // Where versions may have been lost, they go on from the time, which is above them all.
        _leastVersion = start.WasDamaged ? start.Time.UnixMs : start.LeastVersion;
        _plan = start.Stored is SlotPlan stored
            ? stored with { Version = Math.Max(stored.Version, _leastVersion) }
            : SlotPlan.None;
        _parts = _plan.Stations.ToLookup(part => part.Station);
        _awaited = [.. _plan.Serving().Select(part => part.Station)];
        _time = start.Time;
        _lists = new HeardLists(_time);
        _planner = new SlotPlanner(this, _plan);
        _gaps = new RelaxationGaps(this, _time);
    }

    public static LoopKind Kind { get; } = new("slots", typeof(SlotPlan), start => new SlotLoop(start))
    {
        ReceiverOf = report => report.Heard is null ? null : report.Station,
        Queue = "heard",
        IsForStations = true,
    };

    public override bool IsOver => _network.Spec is null && IsSettled;

    private bool IsSettled => SettledChanges == _lists.Changes;

    private bool HasNewLists => _lists.Changes != _plannedChanges;

    private SlotLoopSettings Settings => _network.Spec?.Slots ?? new SlotLoopSettings();

    private int StaleAfterMs => _network.Spec?.Settings.StaleAfterMs ?? 0;

    /// <summary>The devices of a network that has been deleted are told to stop.</summary>
    public override void Configure(LoopNetwork network)
    {
        SlotLoopSettings before = Settings;
        bool keepsControls = network.Controls.IsLive == _network.Controls.IsLive
            && network.Controls.Slots.SequenceEqual(_network.Controls.Slots);
        _network = network;
        _stations = [.. network.Spec?.Stations.Select(station => station.Site.Id) ?? []];
        _lists.DropWhere(list => !_stations.Contains(list.Station));
        bool isAlike = keepsControls && Settings == before;
        if ((!isAlike && !_lists.IsEmpty) || (network.Spec is null && _awaited.Count > 0))
        {
            _lists.NoteChange();
        }
    }

    public override long Take(LoopInput input)
    {
        foreach (TimedReport timed in input.Reports.Where(timed => _stations.Contains(timed.Report.Station)))
        {
            _lists.Take(timed);
        }

        foreach (string station in input.Present)
        {
            _lists.NotePresent(station);
        }

        return input.Reports.Length > 0 ? _lists.Changes : 0;
    }

    public override long? Step()
    {
        if (_planner.IsFinished)
        {
            SettledChanges = Math.Max(SettledChanges, _plannedChanges);
        }

        _lists.Review(StaleAfterMs, Settings.ForgetAfterMs);
        bool isAtRest = NowMs - _lists.ChangedAtMs >= RestAfterMs;
        long? gatherMs = null;
        if (!_planner.IsBusy && (HasNewLists || _planner.HasWork(isAtRest)))
        {
            gatherMs = GatherMs();
            if (gatherMs is null)
            {
                _planner.Plan(Snapshot(), _plan, isAtRest && !HasNewLists);
                _plannedChanges = _lists.Changes;
            }
        }

        _planner.Relax();
        return gatherMs ?? (_lists.IsEmpty && IsSettled ? null : ReviewEveryMs);
    }

    // The lead is meant for the way to the devices, so the write is allowed for on top, erring on the slow side.
    public override object? Propose()
    {
        _proposedAtUs = _time.UnixUs;
        long leadUs = Settings.LeadMs * TimeSpan.MicrosecondsPerMillisecond;
        return _planner.Proposal?.From(_proposedAtUs + _writeUs + leadUs, _leastVersion);
    }

    public override void Commit(object plan)
    {
        _writeUs = Math.Max(_time.UnixUs - _proposedAtUs, _writeUs * 3 / 4);
        _plan = (SlotPlan)plan;
        _parts = _plan.Stations.ToLookup(part => part.Station);
        _planner.EndProposal(isStored: true);
        Revision++;
    }

    // By the time that storage is back, the devices may have moved.
    public override void Reject()
    {
        _planner.EndProposal(isStored: false);
        _plannedChanges = -1;
    }

    public override PlanOrder? OrderFor(string receiver, long toldVersion)
    {
        // A station whose list is gone drops out of the plan, and would follow its old schedule for ever.
        bool followsOlderPlan = toldVersion > 0 && toldVersion < _plan.Version;
        StationSlots? part = _parts[receiver].FirstOrDefault() ?? (followsOlderPlan ? new(receiver, []) : null);
        return toldVersion == _plan.Version || part is null
            ? null
            : new PlanOrder(receiver, _plan.Version)
            {
                Message = new ConnectResponse { Schedules = { _plan.ToMessage(part.Within(Settings.Parameters)) } },
            };
    }

    public override LoopHealth Health() => View().ToHealth();

    public override ListProblemsResponse Problems() => View().ToProblems();

    public override Description? Describe(Any request)
    {
        SlotView view = View();
        if (request.TryUnpack(out GetSlotPlanRequest asked))
        {
            HashSet<string> shown = asked.Station.Length > 0 ? [asked.Station] : _stations;
            return Answer(() => view.ToPlan(shown));
        }

        if (request.Is(GetSlotQualityRequest.Descriptor))
        {
            RelaxationGap[] gaps = Settings.Method == SlotMethod.SigSdp ? _gaps.Latest(Snapshot(), _plan) : [];
            return Answer(() => new GetSlotQualityResponse(view.Devices.ToQuality()) { Gaps = { gaps } });
        }

        if (request.TryUnpack(out ListDevicesRequest wanted))
        {
            return Answer(() => new DeviceQuery(wanted).LeadersOf(view.Devices.Rows()));
        }

        return view.IsHeldBack ? Answer(() => new GetAdviceResponse { Slots = view.Advice!.ToMessage() }) : null;
    }

    private SlotSnapshot Snapshot() => new(_lists.Changes, _lists.ToArray(), Settings) { Controls = _network.Controls };

    private SlotView View() => new(_plan, Settings.Method, IsSettled, StoreFault ?? _planner.Fault, _planner.Advice);

    // Stations report at about the same time. A schedule made from half of a round's lists would move devices for
    // nothing. Says how much longer to wait, or null.
    private long? GatherMs()
    {
        bool isFirst = _plan.Clock.SlotCount == 0;
        int roundMs = _network.Spec?.Settings.RoundMs ?? 0;
        int quietMs = isFirst ? LongestFirstGatherMs / 5 : Math.Clamp(roundMs / 20, 2, 50);
        long waitedMs = NowMs - (_gatheringSinceMs ??= NowMs);
        _awaited.RemoveWhere(station => _lists.Has(station) || !_stations.Contains(station));
        if (_awaited.Count > 0 && waitedMs < StaleAfterMs)
        {
            return quietMs;
        }

        long untilQuietMs = _lists.ChangedAtMs + quietMs - NowMs;
        if (untilQuietMs > 0 && waitedMs < (isFirst ? LongestFirstGatherMs : roundMs))
        {
            return untilQuietMs;
        }

        _awaited.Clear();
        _gatheringSinceMs = null;
        return null;
    }
}
