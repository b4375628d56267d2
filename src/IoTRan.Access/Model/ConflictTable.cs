namespace IoTRan.Access.Model;

/// <summary>
/// A plan being changed, with the table G: for each device and channel, the device's summed weight to the others there.
/// It prices a move or a swap in constant time.
/// </summary>
internal sealed class ConflictTable
{
    // Smaller gains, as a share of the device's row sum, are rounding errors.
    private const double TieShare = 1e-12;

    // By channel and then device, so that a move updates two runs of memory.
    private readonly double[][] _conflicts;
    private readonly int[] _channelOf;

    /// <summary>The plan is copied.</summary>
    public ConflictTable(PairWeights weights, int channels, ReadOnlySpan<int> channelOf)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(channelOf.Length, weights.Devices);
        Weights = weights;
        _channelOf = channelOf.ToArray();
        _conflicts = [.. Enumerable.Range(0, channels).Select(_ => new double[weights.Devices])];
        var nowhere = new double[weights.Devices];
        for (int device = 0; device < Devices; device++)
        {
            weights.ShiftRow(device, nowhere, _conflicts[_channelOf[device]]);
        }

        CollisionWeight = Enumerable.Range(0, Devices).Sum(device => this[device, _channelOf[device]]) / 2;
    }

    public PairWeights Weights { get; }

    public int Devices => _channelOf.Length;

    public int Channels => _conflicts.Length;

    public ReadOnlySpan<int> ChannelOf => _channelOf;

    /// <summary>W, kept up move by move, and so with their rounding errors.</summary>
    public double CollisionWeight { get; private set; }

    public double this[int device, int channel] => _conflicts[channel][device];

    /// <summary>A change to the device that gains no more than this is a tie.</summary>
    public double Tolerance(int device) => TieShare * Weights.RowSum(device);

    /// <summary>What W would change by.</summary>
    public double MoveChange(int device, int channel) => this[device, channel] - this[device, _channelOf[device]];

    public void Move(int device, int channel)
    {
        CollisionWeight += MoveChange(device, channel);
        Weights.ShiftRow(device, _conflicts[_channelOf[device]], _conflicts[channel]);
        _channelOf[device] = channel;
    }
}
