using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>The paper's baseline: bands by lot, under even quotas.</summary>
public static class RandomAssignment
{
    public static int[] Assign(int stations, int bands, int seed)
    {
        int[] bandOf = [.. Enumerable.Range(0, stations).Select(station => station % bands)];
        Seeds.Stream(seed).Shuffle(bandOf);
        return bandOf;
    }
}
