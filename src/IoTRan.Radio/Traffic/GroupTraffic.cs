namespace IoTRan.Radio.Traffic;

/// <summary>Runs of devices form groups, and a whole group wakes at once, independently of the others.</summary>
/// <param name="Devices">The last group is smaller if they do not divide evenly.</param>
/// <param name="GroupSize">The paper's g.</param>
/// <param name="WakeChance">The paper's pa.</param>
public sealed record GroupTraffic(int Devices, int GroupSize, double WakeChance) : ITrafficSource
{
    public int Groups => (Devices + GroupSize - 1) / GroupSize;

    public int GroupOf(int device) => device / GroupSize;

    public int[] DrawSlot(Random random) => [.. BernoulliTrials.Draw(Groups, WakeChance, random).SelectMany(MembersOf)];

    private IEnumerable<int> MembersOf(int group) =>
        Enumerable.Range(group * GroupSize, Math.Min(GroupSize, Devices - (group * GroupSize)));
}
