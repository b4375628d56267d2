using IoTRan.Grains.Stations;
using IoTRan.Grains.Watching;

namespace IoTRan.Grains.Coordination;

/// <summary>
/// One network's registry, keyed by its name, as the streams and the other grains call it. It gives out neighbour lists
/// and sensing bands, and takes no part in a round of sensing or allocation.
/// </summary>
public interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>From a station whose radio knows more than storage does.</summary>
    Task NoteLostHistory(string stationId, StoreLossEvidence evidence);

    /// <summary>Null if nothing has changed since that version.</summary>
    Task<NetworkDirectory?> ReadDirectory(long afterVersion);

    [ResponseTimeout("00:00:05")]
    Task Post(StationSummary[] summaries);

    Task Count(ReportLosses losses);

    /// <summary>From each silo: how long decisions have taken since it last said.</summary>
    Task Time(LatencyCounts latencies);
}
