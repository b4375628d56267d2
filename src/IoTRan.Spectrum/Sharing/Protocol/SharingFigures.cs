using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>How a station of a shared network is doing. Losses are shares of its packets, from 0 to 1.</summary>
/// <param name="Airtime">Its weight in the network's loss, which is 0 while it has no channel.</param>
/// <param name="ExpectedLoss">With every station where it is now.</param>
/// <param name="CountedLoss">Among its present neighbours on its present channel. Null if its radio has counted none.</param>
/// <param name="IsMovePlanned">It is about to move, or would were the network live.</param>
public sealed record SharingFigures(double Airtime, double ExpectedLoss, double? CountedLoss, bool IsMovePlanned)
{
    /// <summary>Null unless its moves need approval, and it would go from one channel to another.</summary>
    public AdvisedMove? Advice { get; init; }

    public static SharingFigures Of(SharingNode node)
    {
        Trial? latest = node.Evidence.Deliveries.Trials.LastOrDefault();
        bool isCurrent = latest is not null && node.Band.PlacesOf(node.Channels).Contains(latest.Situation.Place);
        return new SharingFigures(
            node.Channels.IsEmpty ? 0 : node.Model.Airtime,
            node.Model.LossOn(node.Channels, asPlanned: false),
            isCurrent ? latest!.Lost / latest.Sent : null,
            node.Placement.IsPlaced && !node.Advised.Equals(node.Channels))
        {
            Advice = AdvisedMove.Of(node),
        };
    }
}

/// <summary>A move that awaits a yes. The loss after it is that with the neighbours' advised moves made too.</summary>
public sealed record AdvisedMove(int From, int To, double ExpectedLoss, double ExpectedLossAfter)
{
    public static AdvisedMove? Of(SharingNode node)
    {
        bool isMove = node is { MoveRules.NeedsApproval: true, Placement.IsPlaced: true }
            && node is { Channels.Count: 1, Advised.Count: 1 } && !node.Advised.Equals(node.Channels);
        return !isMove ? null : new AdvisedMove(
            node.Channels.First(),
            node.Advised.First(),
            node.Model.LossOn(node.Channels, asPlanned: false),
            node.Model.LossOn(node.Advised, asPlanned: true));
    }
}

/// <summary>What a station would meet on one channel, with the others where they are now.</summary>
/// <param name="Channel">Its number.</param>
/// <param name="ExpectedLoss">From 0 to 1.</param>
/// <param name="Sharers">The neighbours on it or on one that overlaps it, the strongest first.</param>
/// <param name="LevelDbm">The mean in its own last scan, or null if there has been none.</param>
/// <param name="AgeMs">Of that scan.</param>
public sealed record ChannelProspect(int Channel, double ExpectedLoss, string[] Sharers, double? LevelDbm, long? AgeMs)
{
    public static ChannelProspect Of(SharingNode node, int channel, long nowMs)
    {
        int place = node.Band.PlaceOf(channel);
        ScannedChannel? scanned = node.Evidence.Scans.Channels[place];
        IEnumerable<Peer> sharers = node.Neighbours.Linked.Where(peer => node.Band.ShareOn(place, peer.PlacesInUse) > 0);
        return new ChannelProspect(
            channel,
            node.Model.LossOn(ChannelSet.Of(channel), asPlanned: false),
            [.. sharers.OrderByDescending(peer => peer.Dbm).Select(peer => peer.Id)],
            scanned is { LastDbm: var dbm } && double.IsFinite(dbm) ? dbm : null,
            nowMs - scanned?.Hit.AtMs);
    }
}
