using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Tests.Grains;

/// <summary>A radio that calls its station's grain directly, and obeys and confirms its decisions.</summary>
internal sealed class GrainRadio : IRadioObserver
{
    private const int MostTries = 6;

    private readonly string _agentId = Guid.NewGuid().ToString();
    private readonly ChannelLease _lease = new();
    private readonly IRadioObserver _observer;
    private readonly Action<GrainRadio> _onDecision;

    public GrainRadio(IGrainFactory grains, StationKey key, Action<GrainRadio> onDecision)
    {
        (Id, Station, _onDecision) = (key.StationId, key.GrainIn(grains), onDecision);
        _observer = grains.CreateObjectReference<IRadioObserver>(this);
    }

    public string Id { get; }

    public IStationGrain Station { get; }

    public ChannelSet Channels => _lease.ChannelsAt(TimeProvider.System.MonotonicMs);

    public long Term => _lease.Newest.Term;

    /// <summary>As a stream does, it sends a report again that a busy machine did not answer in time.</summary>
    public async Task ReportAsync(EnergyReport energy)
    {
        var report = new RadioReport(_agentId, TimeProvider.System.MonotonicMs) { Energy = energy };
        for (int tries = 1; ; tries++)
        {
            try
            {
                await SendAsync(report);
                return;
            }
            catch (TimeoutException) when (tries < MostTries)
            {
                // The first call also starts the grain, which is the slow part.
            }
        }
    }

    public Task Deliver(RadioUpdates updates)
    {
        foreach (Decision decision in updates.All.Select(update => update.Decision).OfType<Decision>())
        {
            Obey(decision);
        }

        return Task.CompletedTask;
    }

    private void Obey(Decision decision)
    {
        _ = decision.Keep
            ? _lease.TryKeep("store", decision.Stamp)
            : _lease.TryAccept("store", decision.Stamp, decision.Channels, decision.ValidUntilMs);
        _onDecision(this);
        long nowMs = TimeProvider.System.MonotonicMs;
        var confirmation = new Confirmation(_lease.Newest, _lease.ChannelsAt(nowMs), _lease.RemainingMsAt(nowMs));
        SendAsync(new RadioReport(_agentId, nowMs) { Confirmation = confirmation }).Ignore();
    }

    private Task<ReportReceipt> SendAsync(RadioReport report) =>
        Station.Report(new ReportBatch(_agentId, false, [report]), _observer);
}
