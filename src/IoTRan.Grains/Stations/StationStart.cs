using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sharing;
using IoTRan.Spectrum.Stations;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Stations;

/// <summary>A station's node under a term of its own, with the places where that term may write.</summary>
internal sealed record StartedStation(IStationNode Node, ICheckpointWriter Writer, PlanStore Handovers)
{
    public RefusalDetector Refusals { get; } = new(Node.Term);

    /// <summary>By how much the node's clock is ahead of the silo's.</summary>
    public long ClockAheadMs { get; init; }
}

/// <summary>Takes a station's next term, and builds its node from all that earlier terms have stored.</summary>
internal sealed class StationStart(
    StationKey key, IControlStore store, NetworkCopies networks, StationOptions options, TimeProvider time,
    ILogger logger)
{
    private long UnixAheadMs => time.UnixMs - time.MonotonicMs;

    /// <summary>Null if the network has no such station.</summary>
    public async Task<StartedStation?> StartAsync(CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(key.Network) || await ReadSetupAsync() is null)
        {
            return null;
        }

        // The silo's upkeep tells a station when its term is over.
        long askedAtMs = time.MonotonicMs;
        HeldTerm term = await HeldTerm.TakeAsync(store, key.Network, key.ToString(), ended: () => { });
        long startedAtMs = time.MonotonicMs;
        PlanStore handovers = StoreOf(term, "handover", Handover.Format);
        Handover? handover = term.Number > 1 ? await handovers.ReadAsync<Handover>() : null;

        // A store that was lost altogether leaves no trace, and the radios that it served may be out of reach.
        bool mayFollowLostStore = term.Number == 1 && !options.IsFirstStart;
        long? doubtedAtMs = mayFollowLostStore ? store.History.OpenedAtMs : store.History.DoubtedAtMs;

        StationTerm TermOf(StationSetup setup, long aheadMs) =>
            new(term.Number, askedAtMs + aheadMs, startedAtMs + aheadMs, setup.Settings.PermitMs)
            {
                Handover = handover?.Number == setup.Number ? handover : null,
                StoreDoubtedAtMs = doubtedAtMs + aheadMs,
                RenewalsPerPermit = options.RenewalsPerPermit,
            };

        try
        {
            // Read again: until the term was taken, an earlier activation could still answer for a change of topology.
            StartedStation? started = await ReadSetupAsync().WaitAsync(cancellation) switch
            {
                null => null,
                { Settings.Sharing: null } setup => await StartExclusiveAsync(setup).WaitAsync(cancellation),
                var setup => await StartSharedAsync(setup).WaitAsync(cancellation),
            };

            // Orleans gives up on a cancelled activation without deactivating it.
            cancellation.ThrowIfCancellationRequested();
            return started;
        }
        catch (Exception) when (handover?.Term == term.Number - 1)
        {
            // A term that never starts has granted nothing, so what it was handed still holds for the next.
            await handovers.WriteAsync(handover with { Term = term.Number });
            throw;
        }

        async Task<StartedStation> StartExclusiveAsync(StationSetup setup)
        {
            PlanStore stored = StoreOf(term, "channels", ChannelCheckpoint.Format);
            ChannelCheckpoint? checkpoint =
                term.Number > 1 ? (await stored.ReadAsync<ChannelCheckpoint>())?.Shifted(-UnixAheadMs) : null;
            var node = new StationNode(setup, TermOf(setup, aheadMs: 0), time.MonotonicMs, checkpoint: checkpoint);
            var writer = new CheckpointWriter<ChannelCheckpoint>(node, stored, each => each.Shifted(UnixAheadMs));
            return new(node, writer, handovers);
        }

        // A shared station's stay outlasts the silo, so its clock counts from 1970.
        async Task<StartedStation> StartSharedAsync(StationSetup setup)
        {
            PlanStore stored = StoreOf(term, "sharing", SharingCheckpoint.Format);
            SharingCheckpoint? checkpoint = await stored.ReadAsync<SharingCheckpoint>();
            long aheadMs = UnixAheadMs;
            var node =
                new SharingNode(key.StationId, setup, TermOf(setup, aheadMs), checkpoint, time.MonotonicMs + aheadMs);
            var writer = new CheckpointWriter<SharingCheckpoint>(node, stored, each => each);
            return new(node, writer, handovers) { ClockAheadMs = aheadMs };
        }
    }

    private async Task<StationSetup?> ReadSetupAsync() =>
        (await networks.ReadAsync(key.Network)).Setups.GetValueOrDefault(key.StationId);

    private PlanStore StoreOf(HeldTerm term, string kind, int format) =>
        new(term, $"{kind}/{key.StationId}", format, logger);
}
