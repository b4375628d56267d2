using System.Collections.Concurrent;
using IoTRan.Api.V1;
using IoTRan.Control.Join;
using IoTRan.Control.Loops;
using IoTRan.Grains.Loops;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Loops;

/// <summary>
/// One stream's lanes to the planning loops. They run beside the stations' mailboxes, so that a slow plan delays no
/// channel decision. Calls come from any thread, and none waits or throws.
/// </summary>
internal sealed class PlanLanes : IPlanObserver, IDisposable
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan DrainCheck = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<(LoopKind Kind, string Station), PlanLane> _lanes = [];
    private readonly ConcurrentDictionary<string, StationJoin> _joins = [];
    private readonly ConcurrentDictionary<string, ReportPace> _paces = [];
    private readonly string _network;
    private readonly StreamOutbox _outbox;
    private readonly LaneContext _context;
    private readonly ITimer _reviews;

    public PlanLanes(string network, StreamOutbox outbox, LaneContext context)
    {
        _network = network;
        _outbox = outbox;
        _context = context;
        Observer = context.Grains.CreateObjectReference<IPlanObserver>(this);
        _reviews = context.Time.CreateTimer(_ => Review(), state: null, ReviewInterval, ReviewInterval);
    }

    public IPlanObserver Observer { get; }

    /// <summary>Some lane has a call to its host under way, or due.</summary>
    public bool IsCalling => _lanes.Any(lane => lane.Value.IsCalling);

    private long NowMs => _context.Time.MonotonicMs;

    /// <summary>The stream now speaks for this station, which is to be told its plans in force.</summary>
    /// <param name="station">Its id.</param>
    /// <param name="wasReplaced">Another agent has spoken for it meanwhile, and moved its devices.</param>
    public void Attach(string station, bool wasReplaced)
    {
        if (wasReplaced)
        {
            JoinOf(station).StartAgain();
            SendPreambles(station);
        }

        foreach (LoopKind kind in LoopKind.All.Where(kind => kind.IsForStations))
        {
            LaneOf(kind, station).Attach(station);
        }
    }

    /// <inheritdoc cref="StationJoin.ForgetChannels"/>
    public void Detach(string station) => JoinOf(station).ForgetChannels();

    /// <inheritdoc cref="LaneQueue.Add"/>
    public void Add(LoopKind kind, Report report, Action? left)
    {
        if (kind.SpansStations)
        {
            _paces.TryAdd(report.Station, new ReportPace(NowMs, NowMs));
        }

        LaneOf(kind, kind.ReceiverOf(report)!).Add(report, left);
    }

    /// <summary>Any report of a station's radio shows that it is there to serve its devices.</summary>
    public void NotePace(Report report)
    {
        if (_paces.TryGetValue(report.Station, out ReportPace? pace) && ReportChecks.IsFromRadio(report))
        {
            _paces[report.Station] = pace.After(NowMs);
        }
    }

    /// <summary>A decision gives the station these channels.</summary>
    public void Hold(string station, ChannelSet channels)
    {
        StationJoin join = JoinOf(station);
        join.Hold(channels);
        if (join.HasDevices)
        {
            SendPreambles(station);
            LanesOf(station).ForEach(lane => lane.Review());
        }
    }

    /// <inheritdoc cref="StationJoin.Need"/>
    public int? NeedOf(string station) => _joins.GetValueOrDefault(station)?.Need;

    /// <summary>Whether all that follows from the reports is in the outbox. An empty id asks of the uplink.</summary>
    /// <remarks>Every lane is asked, as that has it ask its host.</remarks>
    public bool IsSettled(string station) => !LanesOf(station).ConvertAll(lane => lane.IsSettled()).Contains(false);

    public int WaitingIn(string queue) =>
        _lanes.Where(lane => lane.Key.Kind.Queue == queue).Sum(lane => lane.Value.Waiting);

    /// <summary>Waits until every report has reached its host, or the stream has ended.</summary>
    public async Task DrainAsync()
    {
        while (_lanes.Any(lane => lane.Value.Waiting > 0) && !_context.Ended.IsCancellationRequested)
        {
            await Task.Delay(DrainCheck, CancellationToken.None);
        }
    }

    public void Dispose()
    {
        _reviews.Dispose();
        _context.Grains.DeleteObjectReference<IPlanObserver>(Observer);
    }

    public Task<bool> Deliver(LoopDelivery delivery)
    {
        var key = LoopKey.Parse(delivery.HostKey);
        return Task.FromResult(_lanes[(key.Kind, key.Station)].TryDeliver(delivery));
    }

    /// <summary>Puts an order in the outbox, in place of an older one for its receiver.</summary>
    public void Send(LoopKind kind, PlanOrder order)
    {
        if (order.Preambles is { } offer)
        {
            JoinOf(order.Receiver).Offer(offer);
            SendPreambles(order.Receiver);
        }
        else
        {
            _outbox.AddPlan((kind, order.Receiver), () => order.Message);
        }
    }

    /// <inheritdoc cref="LoopBatch.Stopped"/>
    public string[] StoppedStations()
    {
        long nowMs = NowMs;
        return [.. _paces.Where(pace => pace.Value.HasStopped(nowMs)).Select(pace => pace.Key)];
    }

    private void SendPreambles(string station)
    {
        StationJoin join = JoinOf(station);
        _outbox.AddPlan(join, () => join.TakeUpdate() is { } update ? new() { AccessUpdates = { update } } : null);
    }

    private StationJoin JoinOf(string station) =>
        _joins.GetValueOrDefault(station) ?? _joins.GetOrAdd(station, new StationJoin(station, _context.Time));

    private PlanLane LaneOf(LoopKind kind, string receiver)
    {
        string station = kind.StationFor(receiver);
        return _lanes.GetValueOrDefault((kind, station)) ?? _lanes.GetOrAdd(
            (kind, station),
            new PlanLane(new(_network, kind, station), _context, this, kind.IsPerStation ? JoinOf(station) : null));
    }

    private List<PlanLane> LanesOf(string station) =>
    [
        .. LoopKind.All
            .Where(kind => kind.IsForStations == station.Length > 0)
            .Select(kind => _lanes.GetValueOrDefault((kind, kind.StationFor(station))))
            .OfType<PlanLane>(),
    ];

    private void Review()
    {
        foreach ((_, PlanLane lane) in _lanes)
        {
            lane.Review();
        }
    }
}
