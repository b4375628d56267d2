using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Formats;

namespace IoTRan.Cli.Inspect;

internal static class SweepFindings
{
    private const int RowsPerProgress = 10_000;

    // A log of events may start with a date, a time and two numbers too, but they make no span that its fields fill.
    public static bool Recognises(TextInput input) =>
        input.FirstLines.Any(line => SweepRowParser.Resembles(line) && SweepRowParser.FaultOf(line) is null);

    public static Findings Read(TextInput input, ParseResult parsed)
    {
        SweepSettings settings = SweepOptions.Read(parsed);
        var sweeps = new SweepCounter();
        var floor = new NoiseFloor();
        var bins = new BinCounts();
        long rows = 0;
        SweepRow? first = null;

        // Words above the first row are a title, and no record.
        SweepRow? Parse(InputLine line) =>
            first is null && line.Text.Any(char.IsLetter) && !SweepRowParser.Resembles(line.Text)
                ? null
                : SweepRowParser.Parse(line);

        foreach (SweepRow whole in LineReader.ReadSkipping(input, Parse))
        {
            SweepRow row = settings.Cleaned(whole);
            first ??= row;
            sweeps.Add(row);
            floor.Add(row);
            bins.Add(row.BinsDb);
            if (++rows % RowsPerProgress == 0)
            {
                parsed.ShowProgress($"{rows} rows read");
            }
        }

        if (first is null)
        {
            return new Findings(0, "row");
        }

        input.Layout["dialect"] = first.Tool ?? "any";
        floor.EndSweep(atMs: 0);
        bool mayHoldFloor = sweeps.HighHz - sweeps.LowHz >= NoiseFloor.LeastSpanHz;
        return new Findings(rows, "row")
        {
            ["sweeps"] = sweeps.Sweeps,
            ["hops"] = sweeps.Hops,
            ["span_hz"] = new JsonArray(sweeps.LowHz, sweeps.HighHz),
            ["bins_per_hop"] = first.BinsDb.Length,
            ["bin_hz"] = Math.Round(first.BinHz, 2),
            ["first_bin_hz"] = Math.Round(first.LowHz + (first.BinHz / 2), 2),
            ["level_db"] = bins.LeastDb <= bins.GreatestDb ? new JsonArray(bins.LeastDb, bins.GreatestDb) : null,
            ["noise_floor_db"] = mayHoldFloor ? floor.Db : null,
            ["overflowed_bins"] = bins.Overflowed,
            ["bins_without_power"] = bins.WithoutPower,
        };
    }

    private sealed class BinCounts
    {
        public double LeastDb { get; private set; } = double.PositiveInfinity;

        public double GreatestDb { get; private set; } = double.NegativeInfinity;

        public long Overflowed { get; private set; }

        public long WithoutPower { get; private set; }

        public void Add(double[] binsDb)
        {
            foreach (double binDb in binsDb)
            {
                if (double.IsFinite(binDb))
                {
                    LeastDb = Math.Min(LeastDb, binDb);
                    GreatestDb = Math.Max(GreatestDb, binDb);
                }

                Overflowed += double.IsNaN(binDb) ? 1 : 0;
                WithoutPower += double.IsNegativeInfinity(binDb) ? 1 : 0;
            }
        }
    }
}
