using IoTRan.Grains.Hosting;
using IoTRan.Grains.Stations;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Relay;

/// <summary>How a stream reaches a station's grain.</summary>
public interface IReportRoute
{
    Task<ReportReceipt> ReportAsync(StationKey key, IStationGrain grain, ReportBatch batch, IRadioObserver radio);
}

/// <summary>
/// Carries a silo's messages to and from stations, in one call for all that goes the same way. If a station is not
/// where it was thought to be, it calls the grain itself, which finds it, or starts it.
/// </summary>
public sealed class StationRouter : IReportRoute
{
    // The protocols mend losses, so what does not fit is dropped.
    private const int MostForOneStation = 32;
    private const int MostForOneSilo = 50_000;

    // Half of what a station waits anyway, to gather its neighbours' news.
    private static readonly TimeSpan BetweenParcels = TimeSpan.FromMilliseconds(5);

    private readonly StationLocations _elsewhere;
    private readonly SiloDeaths _deaths;
    private readonly StationRegistry _registry;
    private readonly IGrainFactory _grains;
    private readonly RelayClient _relays;
    private readonly SiloAddress _self;
    private readonly CallBatcher<StationKey, NeighbourMessage> _unlocated;
    private readonly CallBatcher<SiloAddress, Mail> _mail;
    private readonly CallBatcher<(SiloAddress Silo, IRadioObserver Radio), WaitingReport> _reports;
    private readonly CallBatcher<IRadioObserver, RadioUpdate> _updates;

    public StationRouter(
        StationRegistry registry, StationLocations elsewhere, SiloDeaths deaths, IGrainFactory grains,
        ILocalSiloDetails self, IServiceProvider services)
    {
        (_elsewhere, _deaths) = (elsewhere, deaths);
        (_registry, _grains, _self, _relays) = (registry, grains, self.SiloAddress, new RelayClient(services));
        _unlocated = new(LocateAndSendAsync, MostForOneStation);
        _mail = new(DeliverAsync, MostForOneSilo, BetweenParcels);
        _reports = new(RelayAsync, MostForOneSilo);
        _updates = new((radio, updates) => radio.Deliver(new RadioUpdates([.. updates])), MostForOneSilo);
    }

    /// <summary>The messages for stations on other silos that have yet to be sent.</summary>
    public int Waiting => _unlocated.Waiting + _mail.Waiting;

    /// <summary>Never waits, which would deadlock two stations that write to each other.</summary>
    public void Send(StationKey to, NeighbourMessage message)
    {
        if (!TrySend(to, message))
        {
            _unlocated.TryAdd(to, message);
        }
    }

    public void Send(IRadioObserver radio, RadioUpdate update) => _updates.TryAdd(radio, update);

    public Task<ReportReceipt> ReportAsync(StationKey key, IStationGrain grain, ReportBatch batch, IRadioObserver radio) =>
        _registry.Find(key) is null ? ReportElsewhereAsync(key, grain, batch, radio) : grain.Report(batch, radio);

    private async Task<ReportReceipt> ReportElsewhereAsync(
        StationKey key, IStationGrain grain, ReportBatch batch, IRadioObserver radio)
    {
        if (_elsewhere.Find(key) is { } silo && !_deaths.IsDead(silo))
        {
            var waiting = new WaitingReport(key, batch, new(TaskCreationOptions.RunContinuationsAsynchronously));
            if (_reports.TryAdd((silo, radio), waiting) && await waiting.Answer.Task is { } relayed)
            {
                return relayed;
            }

            _elsewhere.Forget(key, silo);
        }

        ReportReceipt receipt = await _deaths.CallAsync(silo: null, () => grain.Report(batch, radio));
        LocateAndSendAsync(key, []).Ignore();
        return receipt;
    }

    private bool TrySend(StationKey to, NeighbourMessage message)
    {
        if (_registry.Find(to) is { } here)
        {
            here.Post(message);
            return true;
        }

        return _elsewhere.Find(to) is { } silo && _mail.TryAdd(silo, new Mail(to, message));
    }

    private async Task LocateAndSendAsync(StationKey key, List<NeighbourMessage> messages)
    {
        if (await key.GrainIn(_grains).Locate() is { } silo && !silo.Equals(_self))
        {
            _elsewhere.Note(key, silo);
        }

        messages.ForEach(message => TrySend(key, message));
    }

    private async Task DeliverAsync(SiloAddress silo, List<Mail> mail)
    {
        Task<int[]> call = _deaths.CallAsync(silo, () => _relays.On(silo).Deliver(Parcel.Of(mail)));
        await ((Task)call).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // A parcel that is merely late will arrive, and a second would add to the load.
        if (call.Exception?.InnerException is not TimeoutException)
        {
            foreach (Mail missed in call.IsCompletedSuccessfully ? call.Result.Select(place => mail[place]) : mail)
            {
                _elsewhere.Forget(missed.To, silo);
                Send(missed.To, missed.Message);
            }
        }
    }

    private async Task RelayAsync((SiloAddress Silo, IRadioObserver Radio) to, List<WaitingReport> waiting)
    {
        try
        {
            var reports = new RelayedReports(
                waiting[0].Key.Network,
                [.. waiting.Select(each => each.Key.StationId)],
                [.. waiting.Select(each => each.Batch)]);
            RelayedReceipts answer =
                await _deaths.CallAsync(to.Silo, () => _relays.On(to.Silo).Report(reports, to.Radio));
            foreach ((WaitingReport report, ReportReceipt? receipt) in waiting.Zip(answer.Receipts))
            {
                report.Answer.SetResult(receipt);
            }
        }
        catch (Exception failure)
        {
            // They may have arrived, so whether to send them again is for the stream to say.
            foreach (WaitingReport report in waiting)
            {
                _elsewhere.Forget(report.Key, to.Silo);
                report.Answer.TrySetException(failure);
            }
        }
    }

    private sealed record WaitingReport(StationKey Key, ReportBatch Batch, TaskCompletionSource<ReportReceipt?> Answer);
}
