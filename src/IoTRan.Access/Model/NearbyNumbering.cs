namespace IoTRan.Access.Model;

/// <summary>
/// The same problem, with the devices numbered along a wave over their pairs. Partners then lie near each other in
/// memory, where under a file's own numbers a large problem would miss the cache at every step.
/// </summary>
internal sealed class NearbyNumbering
{
    private const int Unnumbered = -1;

    private readonly int[] _numberOf;
    private readonly List<int> _deviceAt = [];

    public NearbyNumbering(PairWeights weights)
    {
        _numberOf = [.. Enumerable.Repeat(Unnumbered, weights.Devices)];
        int visited = 0;
        for (int start = 0; start < weights.Devices; start++)
        {
            for (Number(start); visited < _deviceAt.Count; visited++)
            {
                foreach (int partner in weights.Row(_deviceAt[visited]).Partners)
                {
                    Number(partner);
                }
            }
        }

        Weights = SparseWeights.FromPairs(
            weights.Devices,
            [.. weights.Pairs().Select(pair => new DevicePair(_numberOf[pair.First], _numberOf[pair.Second], pair.Weight))]);
    }

    public PairWeights Weights { get; }

    public int[] FromOriginal(int[] byDevice) => [.. _deviceAt.Select(device => byDevice[device])];

    public int[] ToOriginal(int[] byNumber) => Array.ConvertAll(_numberOf, number => byNumber[number]);

    private void Number(int device)
    {
        if (_numberOf[device] == Unnumbered)
        {
            _numberOf[device] = _deviceAt.Count;
            _deviceAt.Add(device);
        }
    }
}
