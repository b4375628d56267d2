using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Coordination;

/// <summary>What a coordinator does when a radio has been told things that storage knows nothing of.</summary>
internal sealed partial class LostHistory(string network, IControlStore store, TimeProvider time, ILogger logger)
{
    private StoreNotice? _fromRadio;
    private bool _hasRestartedStations;

    /// <summary>Null unless the store has lately turned out to be new, or to have gone back in time.</summary>
    public StoreNotice? Notice =>
        Array.Find([store.History.Notice, _fromRadio], notice => notice is { IsRecent: true });

    /// <param name="evidence">What a station has found.</param>
    /// <param name="stationIds">Those that may be granting.</param>
    public async Task NoteAsync(StoreLossEvidence evidence, IEnumerable<string> stationIds)
    {
        if (Notice is null)
        {
            _fromRadio = new StoreNotice(time.UnixMs, evidence.What);
            LogEvidence(logger, network, evidence.What);
        }

        // Once, so that one faulty radio cannot keep the whole network waiting.
        if (evidence.MayPermitsStand && !_hasRestartedStations)
        {
            _hasRestartedStations = true;
            await RestartAsync(stationIds);
        }
    }

    /// <summary>A station whose term is ended starts again as after a crash, and so waits for old permits.</summary>
    public Task RestartAsync(IEnumerable<string> stationIds) =>
        Task.WhenAll(stationIds.Select(id => store.TakeNextTermAsync(new StationKey(network, id).ToString())));

    [LoggerMessage(LogLevel.Warning, "Network {Network}: {What}")]
    private static partial void LogEvidence(ILogger logger, string network, string what);
}
