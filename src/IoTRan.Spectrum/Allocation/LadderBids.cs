using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>Chooses what a station that is short of its demand asks for next.</summary>
internal static class LadderBids
{
    // Rewards this close count as equal. Ranked strictly, rivals would all bid for the same channels.
    private const float TierDb = 6;

    /// <summary>Every station ranks the channels differently, so that rivals seldom bid for the same one.</summary>
    public static ulong Preference(int station, int channel) => Seeds.Mix(station, channel);

    /// <summary>Those with the most headroom first.</summary>
    public static int[] ForOpenChannels(int station, ChannelSet open, int shortfall, Func<int, float> rewardDbOf)
    {
        float bestDb = open.Select(rewardDbOf).DefaultIfEmpty().Max();
        int TierOf(int channel) => (int)((bestDb - rewardDbOf(channel)) / TierDb);

        return [.. open.OrderBy(channel => (TierOf(channel), Preference(station, channel))).Take(shortfall)];
    }

    /// <summary>Claims that can all succeed together, starting with those that disturb the fewest holders.</summary>
    public static int[] Claims(LadderStatus own, ChannelSet candidates, int shortfall, LadderRivals rivals)
    {
        var claimable = rivals.ClaimableAmong(candidates, own.Held.Count)
            .Select(channel => (Channel: channel, Holders: rivals.HoldersOf(channel)))
            .OrderBy(claim => (claim.Holders.Length, Preference(own.Station, claim.Channel)));

        List<int> claims = [];
        Dictionary<int, int> claimedFrom = [];
        foreach ((int channel, LadderStatus[] holders) in claimable)
        {
            BidRank rank = own.RankOf(claims.Count);
            if (claims.Count < shortfall
                && holders.All(holder => rank.CanClaimFrom(holder.Held.Count - claimedFrom.GetValueOrDefault(holder.Station))))
            {
                claims.Add(channel);
                foreach (LadderStatus holder in holders)
                {
                    claimedFrom[holder.Station] = claimedFrom.GetValueOrDefault(holder.Station) + 1;
                }
            }
        }

        return [.. claims];
    }
}
