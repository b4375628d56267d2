using IoTRan.Access.Barring;
using IoTRan.Access.Model;
using IoTRan.Radio.Traffic;

namespace IoTRan.Access.Traffic;

/// <summary>The exact figures of group traffic, with no sampling.</summary>
public sealed class GroupActivity(GroupTraffic traffic) : IActivity
{
    public GroupTraffic Traffic => traffic;

    public int Devices => traffic.Devices;

    public double MeanActive => Devices * WakeChance;

    private double WakeChance => traffic.WakeChance;

    public BarringPolynomial Polynomial(int[] channelOf)
    {
        var channelsHolding = new double[Devices + 1];
        foreach (IGrouping<int, int> channel in GroupsOn(channelOf))
        {
            foreach ((int active, double chance) in ChancesOfActive(channel).Index())
            {
                channelsHolding[active] += chance;
            }
        }

        return new BarringPolynomial(channelsHolding);
    }

    public double[] SuccessRates(int[] channelOf, double barring)
    {
        ILookup<int, int> groupsOn = GroupsOn(channelOf);
        double RateOf(int device) => groupsOn[channelOf[device]].CountBy(group => group).Aggregate(
            barring,
            (rate, members) => rate * (members.Key == traffic.GroupOf(device)
                ? Math.Pow(1 - barring, members.Value - 1)
                : SilenceChance(members.Value, barring)));

        return [.. Enumerable.Range(0, Devices).Select(RateOf)];
    }

    public IThroughputGains Gains(AccessPlan plan) => new GroupGains(this, plan);

    /// <summary>The chance that none of so many members of one group transmits.</summary>
    public double SilenceChance(int members, double barring) => 1 - WakeChance + (WakeChance * Math.Pow(1 - barring, members));

    private ILookup<int, int> GroupsOn(int[] channelOf) =>
        Enumerable.Range(0, Devices).ToLookup(device => channelOf[device], traffic.GroupOf);

    // Entry m is the chance that m are active, among devices of these groups.
    private double[] ChancesOfActive(IEnumerable<int> groups)
    {
        double[] chances = [1];
        foreach ((_, int members) in groups.CountBy(group => group))
        {
            var next = new double[chances.Length + members];
            foreach ((int active, double chance) in chances.Index())
            {
                next[active] += chance * (1 - WakeChance);
                next[active + members] += chance * WakeChance;
            }

            chances = next;
        }

        return chances;
    }
}
