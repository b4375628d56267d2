using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>A radio's word that it has obeyed decisions of which storage knows nothing.</summary>
/// <param name="What">For operators.</param>
/// <param name="MayPermitsStand">Those decisions may not have expired, and the station is not waiting for them.</param>
/// <param name="LeastTerm">
/// What storage must be raised to, if it has gone back in time. Null if it is another store.
/// </param>
public sealed record StoreLossEvidence(string What, bool MayPermitsStand, long? LeastTerm)
{
    public static StoreLossEvidence? In(
        ReportBatch batch, StationKey key, IStationNode node, RefusalDetector refusals, long storeOpenForMs)
    {
        StationTerm term = node.Term;
        StoreLossEvidence? evidence = null;
        foreach (RadioReport report in batch.HasNoRadio ? [] : batch.Reports)
        {
            long? leastTerm = refusals.TermToOvertake(report);
            if (evidence?.LeastTerm is null && (leastTerm is not null || report.IsFromOtherStore))
            {
                string what = report.IsFromOtherStore
                    ? $"The store has been replaced: the radio of {key.StationId} last obeyed another."
                    : $"The store has gone back in time: the radio of {key.StationId} has obeyed a later decision.";
                bool isSoon = storeOpenForMs < term.PermitMs + StationTerm.GraceMs;
                evidence = new StoreLossEvidence(what, isSoon && node is StationNode && !term.IsRecovering, leastTerm);
            }
        }

        return evidence;
    }

    /// <summary>A later term that storage knows of is only this activation's successor, and no news.</summary>
    public async Task ReportAsync(StationKey key, IControlStore store, IGrainFactory grains)
    {
        if (LeastTerm is not { } term || await store.TryRaiseTermAsync(key.ToString(), term))
        {
            grains.GetGrain<ICoordinatorGrain>(key.Network).NoteLostHistory(key.StationId, this).Ignore();
        }
    }
}
