using IoTRan.Grains.Hosting;
using IoTRan.Grains.Watching;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>A station's node on the silo's clock, joined to the board, its neighbours and its agents.</summary>
/// <param name="node">Its protocol.</param>
/// <param name="slot">Its place on the board.</param>
/// <param name="grains">For calls to its neighbours.</param>
/// <param name="board">The silo's.</param>
/// <param name="clockAheadMs">By how much the node's clock is ahead of the silo's.</param>
internal sealed class LiveStation(
    IStationNode node, StationBoard.Slot slot, IGrainFactory grains, StationBoard board, long clockAheadMs)
{
    // A running agent speaks every second.
    private const int LeastSilenceMs = 3000;

    private readonly StationOutput _output = new(slot.Key, node, grains, board);
    private readonly RateWindow _changes = new(MonotonicClock.NowMs);
    private readonly RepeatFilter _repeats = new();
    private SharingFigures? _figures;
    private bool _hasReported;
    private long _steps;
    private long _reportingUntilMs = long.MinValue;

    public IStationNode Node => node;

    public StationBoard.Slot Slot => slot;

    public long NowMs => MonotonicClock.NowMs + clockAheadMs;

    // Reports of devices must not hide a receiver that has stopped measuring.
    private bool IsReporting => node.IsReporting(NowMs) || (!Journal.HasMeasured && NowMs < _reportingUntilMs);

    private StationJournal Journal => _output.Journal;

    // A shared network has no sensing rounds or verdicts.
    private ISensor? Sensor => (node as StationNode)?.Sensor;

    public ReportReceipt Report(ReportBatch batch, IRadioObserver radio)
    {
        bool isHeard = true;
        foreach (RadioReport report in _repeats.NewIn(batch))
        {
            if (batch.IsAllocatorOnly)
            {
                (node as StationNode)?.Want(report.Want);
            }
            else
            {
                isHeard = node.Hear(report, NowMs);
                Journal.Note(isHeard ? report : report with { Energy = null, Scan = null });
            }
        }

        if (isHeard && batch.TellsOfDevices)
        {
            _reportingUntilMs = NowMs + Math.Max(node.Setup.Settings.StaleAfterMs, LeastSilenceMs);
        }

        // No waiting for the timer: a busy channel is withdrawn in the same turn as its report.
        _output.Connect(batch, radio);
        Step();
        return new ReportReceipt(IsReplaced: !isHeard, node.IsSettled);
    }

    public void Receive(NeighbourMessage message)
    {
        node.Term.Confirm(slot.ConfirmedAtMs + clockAheadMs);
        node.Receive(message, NowMs);
    }

    public void Step()
    {
        node.Term.Confirm(slot.ConfirmedAtMs + clockAheadMs);
        List<NeighbourMessage> messages = slot.Inbox.TakeAll();
        long nowMs = NowMs;
        foreach (NeighbourMessage message in messages)
        {
            node.Receive(message, nowMs);
        }

        node.Step(nowMs, _output);
        _output.SendNews();
        _changes.Observe(node.Changes, nowMs - clockAheadMs);
        Journal.NoteStep();
        _steps++;
        _hasReported = _hasReported || IsReporting;

        // During a search there are many steps, and little that an operator could use.
        _figures = node is SharingNode sharing && (node.IsSettled || _steps % 16 == 1) ? SharingFigures.Of(sharing) : _figures;
        slot.Summary = Summarise();
    }

    public double? LevelDbm(int channel) => ChannelAccount.Of(node, channel, NowMs)?.LevelDbm;

    public StationView View() => StationView.Of(Summarise(), node, NowMs);

    public StationDetails Details() => StationDetails.Of(View(), Sensor);

    public Api.V1.GetStationResponse Inspect(int channel) =>
        Journal.AddTo(StationInspection.Of(View(), node, NowMs), channel);

    private StationSummary Summarise() => StationSummary.Of(slot.Key.StationId, node, _changes.PerSecond, NowMs) with
    {
        IsReporting = IsReporting,
        HasReported = _hasReported,
        Recent = Journal.Recent,
        Step = _steps,
        Sharing = _figures,
    };
}
