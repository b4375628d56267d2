using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>Where a batch lies among the reports that add up: which stream's they are, and how many came before it.</summary>
public sealed record TallyMark(Guid Stream, long Before)
{
    /// <summary>Scans and counts of packets. A stream never drops or reorders them, so their number can name them.</summary>
    public static bool AddsUp(RadioReport report) => report.Scan is not null || report.Delivery is not null;
}

/// <summary>A call that timed out may have arrived all the same. This keeps its retry from being counted again.</summary>
internal sealed class RepeatFilter
{
    private Guid _stream;
    private long _taken;

    public IEnumerable<RadioReport> NewIn(ReportBatch batch)
    {
        if (batch.Tally is not { } mark)
        {
            return batch.Reports;
        }

        if (mark.Stream != _stream)
        {
            (_stream, _taken) = (mark.Stream, 0);
        }

        long number = mark.Before;
        List<RadioReport> fresh = [];
        foreach (RadioReport report in batch.Reports)
        {
            bool isRepeat = TallyMark.AddsUp(report) && ++number <= _taken;
            fresh.Add(isRepeat ? report with { Scan = null, Delivery = null } : report);
        }

        _taken = Math.Max(_taken, number);
        return fresh;
    }
}
