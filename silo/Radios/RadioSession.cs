using System.Collections.Concurrent;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
using IoTRan.Silo.Loops;
using IoTRan.Silo.Observability;

namespace IoTRan.Silo.Radios;

/// <summary>One agent's stream: checks its reports, and hands each to its station.</summary>
internal sealed class RadioSession : IDisposable
{
    private readonly ConcurrentDictionary<string, StationMailbox> _mailboxes = [];
    private readonly ConcurrentDictionary<string, StationCaller> _callers = [];
    private readonly ConcurrentDictionary<string, bool> _isReplaced = [];
    private readonly ConcurrentDictionary<string, bool> _isAcknowledged = [];
    private readonly Hello _hello;
    private readonly IGrainFactory _grains;
    private readonly IReportRoute _route;
    private readonly string _storeId;
    private readonly ILogger _logger;
    private readonly CancellationToken _ended;
    private readonly ICoordinatorGrain _coordinator;
    private readonly IRadioObserver _observer;
    private readonly LossCounter _losses = new();
    private readonly StreamTap _tap;
    private readonly PlanLanes _lanes;
    private readonly TimeProvider _time;
    private readonly StreamGuard _guard;
    private readonly StreamDirectory _directory;
    private readonly StreamBacklog _backlog;
    private readonly HealthRelay _health;
    private readonly StreamTables _tables = new();
    private volatile uint _waitingAtAgent;

    public RadioSession(
        Hello hello,
        StreamGuard guard,
        IGrainFactory grains,
        IReportRoute route,
        NetworkCopies copies,
        string storeId,
        StreamTap tap,
        TimeProvider time,
        ILogger logger,
        CancellationToken ended)
    {
        _hello = hello;
        _guard = guard;
        _grains = grains;
        _route = route;
        _storeId = storeId;
        _tap = tap;
        _time = time;
        _logger = logger;
        _ended = ended;
        Outbox = new StreamOutbox(storeId);
        _observer = grains.CreateObjectReference<IRadioObserver>(Outbox);
        _coordinator = grains.GetGrain<ICoordinatorGrain>(hello.Network);
        _directory = new StreamDirectory(hello, _coordinator, copies, Greet);
        _backlog = new StreamBacklog(Outbox);
        _health = new HealthRelay(grains, hello, time);
        var context = new LaneContext(grains, hello.AgentId, () => Network.Version, _losses, time, logger, ended);
        _lanes = new PlanLanes(hello.Network, Outbox, context);
        Outbox.Decided += (station, channels) => _tap.NoteDecision(station, channels, Network);
        Outbox.Decided += _lanes.Hold;
    }

    public StreamOutbox Outbox { get; }

    public NetworkView Network => _directory.Network;

    /// <summary>
    /// Learns of changes to the network, and passes the counts on. If the coordinator is away, the stream goes on.
    /// </summary>
    public async Task SynchroniseAsync()
    {
        await _directory.RefreshAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        ReportLosses? losses = _losses.Take();
        _tap.Synchronise(Network, losses);
        if (losses is not null)
        {
            await _coordinator.Count(losses).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Waits for no station or plan, so that no confirmation queues behind other reports.</summary>
    public async Task AcceptAsync(ConnectRequest request)
    {
        _waitingAtAgent = request.WaitingReports;

        // From here until its stations have them, status must not say that all has been acted on.
        var accepted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Network.IsShared)
        {
            _tap.ProbeOf(Network)?.Follow(accepted.Task);
        }

        try
        {
            await CheckAndUseAsync(request.Reports);
        }
        finally
        {
            accepted.SetResult();
        }
    }

    private async Task CheckAndUseAsync(IReadOnlyList<Report> reports)
    {
        bool isRefreshed = false;
        foreach (Report report in reports)
        {
            if (_guard.Check(report) is { } forbidden)
            {
                Refuse(report, forbidden);
                _backlog.Repay(report.Station, report.CreditBytes);
                continue;
            }

            // The network may have been applied a moment ago.
            ReportFault? fault = ReportChecks.Check(report, Network, _hello);
            if (!isRefreshed && fault is not null && DependsOnNetwork(fault.Code))
            {
                isRefreshed = true;
                await _directory.RefreshBrieflyAsync();
                fault = ReportChecks.Check(report, Network, _hello);
            }

            if (!UseOrRefuse(report, fault))
            {
                _backlog.Repay(report.Station, report.CreditBytes);
            }
        }
    }

    private bool UseOrRefuse(Report report, ReportFault? fault)
    {
        if (fault is null || IsHousekeeping(report))
        {
            return Use(report);
        }

        Refuse(report, fault);
        return fault.Code == RefusalCode.UnknownNeighbour
            && Use(SharedReportChecks.WithKnownNeighbours(report, Network));
    }

    /// <summary>How much of this stream's is in one of the queues.</summary>
    public long WaitingIn(string queue) => queue switch
    {
        NetworkQueues.Agent => _waitingAtAgent,
        NetworkQueues.Stations => _mailboxes.Values.Sum(mailbox => (long)mailbox.Waiting),
        NetworkQueues.Outbox => Outbox.Waiting,
        _ => _lanes.WaitingIn(queue),
    };

    /// <summary>Waits until every report has reached its station and been counted.</summary>
    public async Task DrainAsync()
    {
        await Task.WhenAll(_mailboxes.Values.Select(mailbox => mailbox.Delivered));
        await _lanes.DrainAsync();
        await _health.Delivered;
        await SynchroniseAsync();
    }

    public void Dispose()
    {
        _lanes.Dispose();
        _grains.DeleteObjectReference<IRadioObserver>(_observer);
    }

    private static bool DependsOnNetwork(RefusalCode code) =>
        code is RefusalCode.UnknownNetwork or RefusalCode.UnknownStation or RefusalCode.ChannelOutOfRange
            or RefusalCode.Unexpected or RefusalCode.UnknownAggregator or RefusalCode.BadArrivals
            or RefusalCode.UnknownNeighbour;

    // What an agent says by itself is no fault, even of a station that is being removed, whose radio must still be
    // heard to stop.
    private bool IsHousekeeping(Report report) => report.ContentCase switch
    {
        Report.ContentOneofCase.Confirmation or Report.ContentOneofCase.Leaving => true,
        Report.ContentOneofCase.AskProgress or Report.ContentOneofCase.UplinkConfirmation => true,
        Report.ContentOneofCase.None => _mailboxes.ContainsKey(report.Station),
        _ => false,
    };

    private void Greet(ConnectResponse greeting)
    {
        _isAcknowledged.Clear();
        Outbox.Add(greeting);
    }

    // Whether the report is held in the backlog, which then returns its credit.
    private bool Use(Report report)
    {
        LoopKind? kind = LoopKind.Taking(report);
        bool isCounted = ReportSizes.IsCounted(report, Network.IsShared);
        if ((isCounted ? _backlog.Check(report) : _tables.TryEnter(report, Network)) is { } noRoom)
        {
            Refuse(report, noRoom);
        }
        else if (report.Lorawan is { } health)
        {
            _health.Add(health);
        }
        else if (kind is { IsForStations: false })
        {
            _tap.Note(report, Network);
            _lanes.Add(kind, report, left: null);
        }
        else if (Network.Has(report.Station))
        {
            _tap.Note(report, Network);
            _lanes.NotePace(report);
            return PassOn(report, kind, isCounted);
        }
        else if (report.AskProgress)
        {
            AnswerProgress(report, isSettled: report.Station.Length > 0 || _lanes.IsSettled(station: ""));
        }

        return false;
    }

    private bool PassOn(Report report, LoopKind? kind, bool isCounted)
    {
        if (kind is null)
        {
            MailboxOf(report.Station).Add(report, isCounted ? _backlog.Hold(report) : null);
            return isCounted;
        }

        // The station still learns that its agent is there, and what its clock reads.
        StationMailbox mailbox = MailboxOf(report.Station);
        _callers[report.Station].NoteDevices();
        mailbox.Add(new Report { Station = report.Station, ClockMs = report.ClockMs });
        if (_isReplaced.GetValueOrDefault(report.Station))
        {
            RefuseAsReplaced(report);
            return false;
        }

        _lanes.Add(kind, report, isCounted ? _backlog.Hold(report) : null);
        return isCounted;
    }

    private StationMailbox MailboxOf(string stationId)
    {
        if (!_mailboxes.TryGetValue(stationId, out StationMailbox? mailbox))
        {
            var key = new StationKey(_hello.Network, stationId);
            IStationGrain station = key.GrainIn(_grains);
            var caller = new StationCaller(
                batch => _route.ReportAsync(key, station, batch, _observer), _hello, _storeId, _time, _logger);
            _callers[stationId] = caller;
            mailbox = _mailboxes[stationId] = new StationMailbox(
                reports => TryDeliverAsync(caller, reports), _losses, _ended)
            {
                Probe = _tap.ProbeOf(Network),
                IsShared = () => Network.IsShared,
            };
        }

        return mailbox;
    }

    private async Task<bool> TryDeliverAsync(StationCaller caller, IReadOnlyList<Report> reports)
    {
        string station = reports[0].Station;
        int? need = _lanes.NeedOf(station);
        if (await caller.TrySendAsync(reports, Network.Settings, need) is not { } receipt)
        {
            return false;
        }

        bool isKnown = _isReplaced.TryGetValue(station, out bool wasReplaced);
        _isReplaced[station] = receipt.IsReplaced;
        if ((!isKnown || wasReplaced) && !receipt.IsReplaced && !_hello.HasNoRadio())
        {
            _lanes.Attach(station, wasReplaced);
        }
        else if (receipt.IsReplaced)
        {
            _lanes.Detach(station);
        }

        Acknowledge(station, receipt);
        foreach (Report report in reports)
        {
            if (report.AskProgress)
            {
                bool areLanesSettled = _lanes.IsSettled(station) && need == _lanes.NeedOf(station);
                AnswerProgress(report, receipt.IsSettled && areLanesSettled);
            }
            else if (receipt.IsReplaced && (ReportChecks.IsFromRadio(report) || report.Want is not null))
            {
                RefuseAsReplaced(report);
            }
        }

        return true;
    }

    // A shared station's first decision can be long in coming, or wait for the network to go live. Its agent must stay
    // with it.
    private void Acknowledge(string station, ReportReceipt receipt)
    {
        if (receipt.IsReplaced)
        {
            _isAcknowledged.TryRemove(station, out _);
        }
        else if (Network.IsShared && _isAcknowledged.TryAdd(station, true))
        {
            AnswerProgress(new Report { Station = station }, isSettled: false);
        }
    }

    private void RefuseAsReplaced(Report report) =>
        Refuse(report, new(RefusalCode.Replaced, "a newer agent speaks for this station"));

    private void Refuse(Report report, ReportFault fault)
    {
        _losses.CountRefused(fault.Code);
        if (fault.Code != RefusalCode.Unreadable)
        {
            Outbox.Add(new ConnectResponse { Refusals = { Refusals.Of(report, fault.Code, fault.Reason) } });
        }
    }

    private void AnswerProgress(Report question, bool isSettled) => Outbox.Add(new ConnectResponse
    {
        Progress = { new Progress { Station = question.Station, ReportId = question.Id, Settled = isSettled } },
    });
}
