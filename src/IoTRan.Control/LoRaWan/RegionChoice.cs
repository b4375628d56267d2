namespace IoTRan.Control.LoRaWan;

/// <summary>Finds the region of the frames that name none, from the frequencies that the network uses.</summary>
internal sealed class RegionChoice
{
    // The channels that every device of a region must have.
    private static readonly uint[] EuropeanHz = [868_100_000, 868_300_000, 868_500_000];
    private static readonly uint[] IndianHz = [865_062_500, 865_402_500, 865_985_000];
    private static readonly uint[] RussianHz = [868_900_000, 869_100_000];

    private readonly Dictionary<uint, Region?> _byFrequency;

    public RegionChoice(IEnumerable<Frame> frames)
    {
        HashSet<uint> usedHz = [.. frames.Where(frame => frame.Region is null).Select(frame => frame.FrequencyHz)];
        Region near868 = usedHz.Overlaps(EuropeanHz) ? Region.Eu868
            : usedHz.Overlaps(IndianHz) ? Region.In865
            : usedHz.Overlaps(RussianHz) ? Region.Ru864
            : Region.Eu868;
        _byFrequency = usedHz.ToDictionary(hz => hz, hz => near868.Covers(hz) ? near868 : Region.Usual(hz));
    }

    public Region? Of(Frame frame) => frame.Region ?? _byFrequency[frame.FrequencyHz];
}
