using IoTRan.Grains.Hosting;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>A station's node on the silo's clock, joined to the registry, its neighbours and its agents.</summary>
internal sealed class LiveStation(
    IStationNode node, StationRegistry.Entry entry, StationOutput output, TimeProvider time, long clockAheadMs)
{
    // A running agent speaks every second.
    private const int LeastSilenceMs = 3000;

    private readonly RateWindow _changes = new(time.MonotonicMs);
    private readonly RepeatFilter _repeats = new();
    private SharingFigures? _figures;
    private bool _hasReported;
    private long _steps;
    private long _reportingUntilMs = long.MinValue;

    public IStationNode Node => node;

    public StationRegistry.Entry Entry => entry;

    /// <summary>On the node's clock.</summary>
    public long NowMs => time.MonotonicMs + clockAheadMs;

    // Reports of devices must not hide a receiver that has stopped measuring.
    private bool IsReporting => node.IsReporting(NowMs) || (!Journal.HasMeasured && NowMs < _reportingUntilMs);

    private StationJournal Journal => output.Journal;

    // A shared network has no sensing rounds or verdicts.
    private ISensor? Sensor => (node as StationNode)?.Sensor;

    public ReportReceipt Report(ReportBatch batch, IRadioObserver radio)
    {
        bool isHeard = true;
        foreach (RadioReport report in _repeats.NewIn(batch))
        {
            if (batch.HasNoRadio)
            {
                (node as StationNode)?.HearOutsider(report, NowMs);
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
        output.Connect(batch, radio);
        Step();
        return new ReportReceipt(IsReplaced: !isHeard, node.IsSettled);
    }

    public void Step()
    {
        node.Term.Confirm(entry.ConfirmedAtMs + clockAheadMs);
        List<NeighbourMessage> messages = entry.Inbox.TakeAll();
        long nowMs = NowMs;
        foreach (NeighbourMessage message in messages)
        {
            node.Receive(message, nowMs);
        }

        node.Step(nowMs, output);
        output.SendNews();
        _changes.Observe(node.Changes, nowMs - clockAheadMs);
        Journal.NoteStep();
        _steps++;
        _hasReported = _hasReported || IsReporting;

        // During a search there are many steps, and little that an operator could use.
        bool areFiguresDue = node.IsSettled || _steps % 16 == 1;
        _figures = node is SharingNode sharing && areFiguresDue ? SharingFigures.Of(sharing) : _figures;
        entry.Summary = Summarise();
    }

    public StationView View() => StationView.Of(Summarise(), node, NowMs);

    public StationDetails Details() => StationDetails.Of(View(), Sensor);

    public Api.V1.GetStationResponse Inspect(int channel) =>
        Journal.AddTo(StationInspection.Of(View(), node, NowMs), channel);

    private StationSummary Summarise()
    {
        RadioUse radio = node.RadioUseAt(NowMs);
        return new StationSummary(
            entry.Key.StationId, node.Setup.Number, node.Term.Number, node.Setup.Revision, node.ReadyForChange,
            IsReporting,
            IsSettled: node.IsSettled && !radio.IsAwaited,
            IsRecovering: node is StationNode { Term.IsRecovering: true },
            node.Held.Count, node.Demand, node.Round, _changes.PerSecond, node.MessagesSent,
            Sensor?.SkippedReports ?? 0)
        {
            Recent = Journal.Recent,
            Step = _steps,
            Silo = entry.Silo,
            EpochErrors = IsReporting ? (Sensor as DiffusionSensor)?.EpochErrors : null,
            Sharing = _figures,
            IsMeasuring = node.IsReporting(NowMs),
            HasReported = _hasReported,
            ChannelsConfirmed = radio.Confirmed.Count,
            IsUnconfirmed = radio.IsAwaited,
            IsHeldBack = node.Setup.Controls.Mode != ControlMode.Live && !node.Advised.Equals(node.Held),
            Forbidden = radio.ForbiddenUnder(node.Setup),
        };
    }
}
