using IoTRan.Radio;

namespace IoTRan.Spectrum.Stations;

/// <summary>The bands to measure: one per round in turn, or all of them in every round.</summary>
public sealed record SensingOrder(int[] Bands, bool AllAtOnce)
{
    // A rotation that takes twice as long must still end well before its first levels go stale.
    private const double LeastRotationsUntilStale = 2.5;

    // Watching pays only if it visits a band at least twice as often as the plain rotation would.
    private const int LeastBandsPerWatched = 4;

    /// <summary>The bands of the watched channels get every other round, where that helps.</summary>
    public static SensingOrder For(StationSetup setup, ChannelSet watched)
    {
        StationSettings settings = setup.Settings;
        int[] all = [.. Enumerable.Range(0, settings.Plan.Bands)];
        return settings.Sensing switch
        {
            SensingMethod.Rotating => new(Interleave([.. all[setup.Band..], .. all[..setup.Band]], watched, settings), false),
            SensingMethod.WidebandDiffusion => new(all, AllAtOnce: true),
            _ => new([setup.Band], AllAtOnce: false),
        };
    }

    public bool Equals(SensingOrder? other) => AllAtOnce == other?.AllAtOnce && Bands.AsSpan().SequenceEqual(other.Bands);

    public override int GetHashCode() => HashCode.Combine(Bands.Length, Bands[0]);

    private static int[] Interleave(int[] rotation, ChannelSet watched, StationSettings settings)
    {
        int[] bands = [.. watched.Select(settings.Plan.BandOf).Distinct()];
        bool hasTime = settings.StaleAfterMs >= LeastRotationsUntilStale * rotation.Length * settings.RoundMs;
        return hasTime && bands.Length > 0 && LeastBandsPerWatched * bands.Length <= rotation.Length
            ? [.. rotation.SelectMany((band, place) => new[] { band, bands[place % bands.Length] })]
            : rotation;
    }
}
