using IoTRan.Grains.Hosting;
using IoTRan.Grains.Stations;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Runtime.Services;
using Orleans.Services;

namespace IoTRan.Grains.Relay;

/// <summary>One stream's reports for several stations of one network.</summary>
public sealed record RelayedReports(string Network, string[] Stations, ReportBatch[] Batches);

/// <summary>For each of those stations. Null where it is not on this silo, or failed.</summary>
public sealed record RelayedReceipts(ReportReceipt?[] Receipts);

/// <summary>The keys of a silo's stations. The version rises whenever one starts or stops.</summary>
public sealed record RunningStations(long Version, string[] Keys);

/// <summary>Takes in one call what is for many stations of a silo. It serves only those that are running there.</summary>
public interface IRelayService : IGrainService
{
    /// <summary>Gives the places of the entries whose stations are not here.</summary>
    [ResponseTimeout("00:00:01")]
    Task<int[]> Deliver(Parcel parcel);

    [ResponseTimeout("00:00:05"), AlwaysInterleave]
    Task<RelayedReceipts> Report(RelayedReports reports, IRadioObserver radio);

    /// <summary>Null if they are still those of that version.</summary>
    [ResponseTimeout("00:00:01")]
    Task<RunningStations?> List(long afterVersion);
}

internal sealed class RelayService(GrainId id, Silo silo, ILoggerFactory loggers, StationRegistry registry)
    : GrainService(id, silo, loggers), IRelayService
{
    public Task<int[]> Deliver(Parcel parcel)
    {
        List<int> missed = [];
        foreach ((int place, Mail mail) in parcel.Unpack().Index())
        {
            if (registry.Find(mail.To) is { } station)
            {
                station.Post(mail.Message);
            }
            else
            {
                missed.Add(place);
            }
        }

        return Task.FromResult(missed.ToArray());
    }

    public async Task<RelayedReceipts> Report(RelayedReports reports, IRadioObserver radio)
    {
        Task<ReportReceipt>?[] calls = [.. reports.Stations.Zip(
            reports.Batches, (station, batch) => registry.Find(new(reports.Network, station))?.Grain.Report(batch, radio))];
        await Task.WhenAll(calls.OfType<Task>()).Quietly();
        return new RelayedReceipts(
            Array.ConvertAll(calls, call => call is { IsCompletedSuccessfully: true } ? call.Result : null));
    }

    public Task<RunningStations?> List(long afterVersion) => Task.FromResult(
        registry.Version is var version && version > afterVersion
            ? new RunningStations(version, Array.ConvertAll(registry.Entries, entry => entry.Key.ToString()))
            : null);
}

internal sealed class RelayClient(IServiceProvider services) : GrainServiceClient<IRelayService>(services)
{
    public IRelayService On(SiloAddress silo) => GetGrainService(silo);
}
