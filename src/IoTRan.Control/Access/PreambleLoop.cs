using System.Diagnostics.CodeAnalysis;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Join;
using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Access;

/// <summary>One station's random access: learns from the activity of its own devices, and plans for them.</summary>
public sealed class PreambleLoop : PlanLoop
{
    private readonly LoopStart _start;
    private readonly Worker _claimer;
    private readonly Worker _replanner;
    private readonly Worker _improver;
    private LoopNetwork _network = LoopNetwork.None;
    private StoredAccess _inForce;
    private AccessLoop _learner;
    private OwnedDevices _ownership;
    private HashSet<string> _owned;
    private (string AgentId, ulong Sequence) _lastWindow;
    private (PreambleOffer Offer, HashSet<string> Owned)? _offered;
    private int? _granted;
    private long _changes;
    private long _version;
    private long _ownedSinceVersion;
    private long _deliveredVersion;

    public PreambleLoop(LoopStart start)
        : base(start)
    {
        _start = start;
        _claimer = new Worker(this);
        _replanner = new Worker(this);
        _improver = new Worker(this);
        // Versions are not stored, and a stream may have had one from an earlier start.
        _version = start.Time.UnixUs + 1;
        StartFrom(start.Stored as StoredAccess ?? StoredAccess.Blank(stationNumber: -1));
    }

    public static LoopKind Kind { get; } = new("access", typeof(StoredAccess), start => new PreambleLoop(start))
    {
        ReceiverOf = report => report.Activity is null ? null : report.Station,
        Queue = "activity",
        IsForStations = true,
        IsPerStation = true,
    };

    public override bool HasRoom => IsOver || !_ownership.HasWindows;

    public override bool IsOver => _network.Spec is null || !_network.StationNumbers.ContainsKey(_start.Station);

    private AccessLoopSettings Settings => _network.Spec?.Access ?? new AccessLoopSettings();

    private bool IsSettled => SettledChanges == _changes;

    private StoredAccess Planned =>
        _network.Controls.IsLive ? new(_inForce.StationNumber, _learner.Table, _learner.State.Stage) : _inForce;

    private string? Fault => PlanFault ?? _claimer.Fault;

    private string? PlanFault => (StoreFault, _replanner.Fault ?? _improver.Fault) switch
    {
        ({ } reason, _) => $"The new plan waits for storage. {reason}",
        (_, { } reason) => $"Planning failed, so the last good plan stays. {reason}",
        _ => null,
    };

    public override void Configure(LoopNetwork network)
    {
        _network = network;
        if (IsOver)
        {
            return;
        }

        // A station that was removed and added again starts afresh.
        int number = network.StationNumbers[_start.Station];
        if (number != _inForce.StationNumber)
        {
            StartFrom(StoredAccess.Blank(number));
        }

        _learner.Pins = network.Controls.Preambles
            .Where(pin => pin.Station == _start.Station)
            .ToDictionary(pin => pin.Device, pin => pin.Preamble);
        FitToChannels();
    }

    public override long Take(LoopInput input)
    {
        if (IsOver)
        {
            return _changes;
        }

        _ownership.Add(NewWindowsOf(input));
        if (input.Granted is not null && input.Granted != _granted)
        {
            _granted = input.Granted;
            FitToChannels();
        }

        // A mere sign of life unsettles nothing.
        return input.Reports.Length > 0 || !_ownership.IsCurrent ? ++_changes : _changes;
    }

    public override long? Step()
    {
        if (IsOver)
        {
            SettledChanges = _changes;
            return null;
        }

        Learn();
        StartPlanning();
        UpdateOffer();
        long? waitMs = _ownership.Step(_network.Version, Complete, Accept);
        if (_ownership.IsSettled && !_replanner.IsBusy && !_improver.IsBusy && Planned == _inForce)
        {
            SettledChanges = _changes;
        }

        return waitMs;
    }

    public override object? Propose() => IsOver || Planned == _inForce ? null : Planned;

    public override void Commit(object plan)
    {
        var stored = (StoredAccess)plan;
        _inForce = stored.StationNumber == _inForce.StationNumber ? stored : _inForce;
    }

    // A device that is handed over leaves the table without waiting for a write.
    public override PlanOrder? OrderFor(string receiver, long toldVersion) =>
        toldVersion != _version && _ownership.IsCurrent && _offered is var (offer, owned)
            ? new PlanOrder(receiver, _version) { Preambles = offer with { Table = offer.Table?.Only(owned) } }
            : null;

    // A higher version is one of an earlier start, by another silo's clock.
    public override void NoteDelivered(long version) =>
        _deliveredVersion = Math.Max(_deliveredVersion, version <= _version ? version : 0);

    public override LoopHealth Health() => new(IsSettled, View().IsHeldBack, Fault is { } fault ? [fault] : []);

    public override Description? Describe(Any request)
    {
        PreambleView view = View();
        if (request.Is(GetAdviceRequest.Descriptor))
        {
            return view.IsHeldBack ? Answer(() => view.ToAdvice(_start.Station)) : null;
        }

        if (request.Is(ListDevicesRequest.Descriptor))
        {
            return Answer(view.ToDevices);
        }

        long networkVersion = _network.Version;
        return async () => await view.ToPlanAsync(_start, networkVersion);
    }

    [MemberNotNull(nameof(_inForce), nameof(_learner), nameof(_ownership), nameof(_owned))]
    private void StartFrom(StoredAccess stored)
    {
        Array.ForEach([_claimer, _replanner, _improver], worker => worker.Cancel());
        _inForce = stored;
        _learner = new AccessLoop(new LoopOptions(), stored.Table, stored.Stage);
        _ownership = new OwnedDevices(_start, _claimer);
        _owned = stored.Table.ChannelOf.Keys.ToHashSet();
    }

    // After a stream breaks, its agent sends again whatever may not have arrived.
    private IEnumerable<ActivityWindow> NewWindowsOf(LoopInput input)
    {
        foreach ((Report report, _) in input.Reports)
        {
            if (report.Sequence == 0 || input.AgentId != _lastWindow.AgentId || report.Sequence > _lastWindow.Sequence)
            {
                _lastWindow = (input.AgentId, report.Sequence);
                yield return AccessMessages.ToWindow(report.Activity);
            }
        }
    }

    private int MostChannels() => Settings.Channels is null && _network.Settings is { } band
        ? Math.Max(1, (band.Allowed?.Count ?? band.Plan.Count) - (band.ReservedChannel is null ? 0 : 1))
        : int.MaxValue;

    // With no channels granted, the plan keeps its own number of preambles, as far as there are so many.
    private void FitToChannels()
    {
        _changes++;
        LoopOptions options = Settings.Loop;
        int preambles = Settings.Channels ?? options.PreamblesOn(_granted ?? _learner.Table.Channels)!.Value;
        _learner.Configure(options, Math.Min(preambles, MostChannels()));

        // Most stations have no devices, and nothing worth a write.
        bool hasDevices = _learner.Table.ChannelOf.Count + _inForce.Table.ChannelOf.Count > 0;
        bool isBroadcastAlike = _learner.Table.Barring == _inForce.Table.Barring
            && _learner.Table.CellOffsetDb == _inForce.Table.CellOffsetDb;
        _inForce = hasDevices || !isBroadcastAlike ? _inForce : Planned;
    }

    private OwnerReport Complete(OwnerReport report) => report with
    {
        IsRadioTold = _deliveredVersion >= _ownedSinceVersion,
        IsHeldBack = !_network.Controls.IsLive,
        IsBehind = _ownership.Claimed.Count > 0 || (report.Wakes is not null && !_learner.HasRoom),
        // They have left the plan after a long silence.
        Forgotten = _owned.Count == _learner.Table.ChannelOf.Count
            ? []
            : [.. _owned.Except(_learner.Table.ChannelOf.Keys).Except(_inForce.Table.ChannelOf.Keys)],
        Load = _learner.Load,
        IsFailing = PlanFault is not null,
    };

    private void Accept(OwnerAnswer answer)
    {
        // An order may have been waiting for this answer.
        Revision++;
        _changes += answer is { Devices: null, IsHandingOver: false } ? 0 : 1;
        _learner.NearbyLoad = answer.NearbyLoad;
        if (answer.Devices is { } devices)
        {
            string[] gained = [.. devices.Except(_owned)];
            _owned = devices.ToHashSet();
            _learner.Keep(_owned);
            Learn();
            _learner.Admit(gained);
        }
    }

    private void Learn()
    {
        while (_learner.HasRoom && _ownership.Claimed.TryDequeue(out ActivityWindow? window))
        {
            _learner.Balance(window, sentUnder: _inForce.Table);
            _learner.Add(window.Only(_owned), sentUnder: _inForce.Table);
        }
    }

    // The two workers take turns. An improvement may wait long for its own, and replans go on meanwhile.
    private void StartPlanning()
    {
        bool IsPlanning() => _replanner.IsRunning || _improver.IsRunning;
        JobBody? Begin(Func<PlanningJob> take) => IsPlanning() ? null : BodyOf(take());

        if (!IsPlanning() && !_improver.IsBusy && _learner.NeedsImprovement)
        {
            _improver.StartOnTurn(
                JobCost.Spare, () => _learner.NeedsImprovement ? Begin(_learner.TakeImprovement) : null);
        }

        if (!IsPlanning() && !_replanner.IsBusy && _learner.NeedsReplan)
        {
            _replanner.StartOnTurn(JobCost.Solve, () => Begin(_learner.TakeReplan));
        }
    }

    private JobBody BodyOf(PlanningJob job) => Worker.BodyOf(job.Run, result =>
    {
        _learner.Accept(job, result);
        _improver.Fault = null;
    });

    private void UpdateOffer()
    {
        var offer = new PreambleOffer(
            _inForce.Table.Channels <= MostChannels() ? _inForce.Table : null,
            ChannelNeed.Under(Settings.Channels, _learner.NeededChannels),
            FollowsGrants: Settings.Channels is null);
        if (_offered != (offer, _owned))
        {
            _version++;
            _ownedSinceVersion = _offered?.Owned == _owned ? _ownedSinceVersion : _version;
            _offered = (offer, _owned);
            Revision++;
        }
    }

    private PreambleView View() => new(_learner.Options.Method, _inForce.Table, _learner.State, _owned)
    {
        IsLive = _network.Controls.IsLive,
        IsSettled = IsSettled,
        Need = _learner.NeededChannels,
        Fault = Fault,
    };
}
