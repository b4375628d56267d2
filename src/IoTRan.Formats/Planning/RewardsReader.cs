namespace IoTRan.Formats;

/// <summary>What a station earns by holding a channel. Stations count from 0, in the order of their own file.</summary>
public readonly record struct RewardRow(int Station, int Channel, double Reward);

/// <summary>Reads station,channel,reward.</summary>
public static class RewardsReader
{
    // Leaves room for any sum or product of rewards.
    private const double LargestReward = 1e30;

    private static readonly BlockColumn Reward = new("reward", "rewarddb", "rewards", "headroom", "headroomdb");

    public static BlockColumn[] Columns => [BlockColumn.Station, BlockColumn.Channel, Reward];

    public static FileRows<RewardRow> Parse(TextInput input, BlockScope scope)
    {
        var table = new BlockTable(input, Columns);
        return table.Read(
            row => new RewardRow(scope.Station(table, row), scope.Channel(table, row), ReadReward(table, row)),
            block => (block.Station, block.Channel),
            "station and channel");
    }

    private static double ReadReward(BlockTable table, TableRow row)
    {
        double reward = table.Number(row, Reward);
        return reward <= LargestReward ? reward : throw table.Fault(row, Reward, $"is too large. Give at most {LargestReward}.");
    }
}
