using IoTRan.Radio;

namespace IoTRan.Control.LoRaWan;

/// <summary>Says what could not be judged, so that a report with no findings is not taken for a clean one.</summary>
internal static class HealthNotes
{
    public static IEnumerable<string> Of(IReadOnlyList<Frame> frames, RegionChoice regions, Period? period)
    {
        (Func<Frame, bool> Holds, string Lack)[] lacks =
        [
            (frame => frame.Rate is null, "no LoRa data rate, so no margin"),
            (frame => frame.AirtimeS == 0, "no known airtime, so no part in a duty cycle"),
            (frame => double.IsNaN(frame.SnrDb), "no SNR, so no margin"),
            (frame => period?.Has(frame.UnixMs) != true,
                "no time or one far from the rest, so no part in a duty cycle"),
            (frame => regions.Of(frame) is null, "no known region, so no limit was checked. Give --region"),
            (frame => frame.FrequencyHz > 0 && regions.Of(frame) is { } region && !IsWithin(region, frame.FrequencyHz),
                "a frequency outside the region's bands, so no limit was checked. Check --region"),
        ];
        IEnumerable<string> notes =
            from each in lacks
            let count = frames.Count(each.Holds)
            where count > 0
            select $"{Words.Count(count, "frame")} had {each.Lack}.";
        return period?.EndMs - period?.FirstMs < Period.HourMs
            ? notes.Append("The uplinks span less than an hour, so a duty cycle may yet come out higher.")
            : notes;
    }

    private static bool IsWithin(Region region, double frequencyHz) =>
        region.SubBands.Count == 0 ? region.Covers(frequencyHz) : region.SubBandOf(frequencyHz) is not null;
}
