using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;

namespace IoTRan.Studies.Spectrum;

/// <summary>Varies what we chose for the paper, to see whether its misses in a city are of our making.</summary>
internal sealed class InferenceStudy : Study
{
    private const int LongEpochRounds = 100;
    private const string TakenLabel = "Blocks taken for free (%)";

    private static readonly Sized<int> Stations = new(200, 500, 500);
    private static readonly double[] ThresholdsDbm = [-97, -92, -87, -82, -77, -72, -67, -62, -57, -52];

    private static readonly Chart ByThreshold = new(
        "threshold", "Narrowband diffusion in a city, where busy is over -62 dBm", "Threshold used (dBm)", TakenLabel);

    private static readonly Chart BySetting = new("settings", "Narrowband diffusion in a city", "Setting", TakenLabel);
    private static readonly Chart OfAll = new("share", "Busy blocks in a city", "Blocks", "Share of all blocks (%)");

    public override string Name => "spectrum-inference";

    public override string Summary => "Whether any threshold or scaling lets diffusion infer a city's unsensed bands.";

    public override Sized<int> Runs => new(1, 4, 30);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        Scenario city = CityStudy.InWholeBands(run.Pick(Stations));
        SensingProblem heard = Trial.Draw(new(city, run.Seed), LongEpochRounds, run.Cancellation).FixedBands;
        Occupancy truth = heard.Truth!;
        ChannelSet[] own = [.. heard.Recording.Rounds[0].Samples.Select(sample => ChannelSet.Of(sample.Channel))];
        Occupancy Part(Func<ChannelSet, ChannelSet, ChannelSet> keep) =>
            new([.. truth.Free.Zip(own, keep)], [.. truth.Busy.Zip(own, keep)]);

        (string Name, Occupancy Truth)[] parts =
        [
            ("sensed", Part((channels, sensed) => channels.Intersect(sensed))),
            ("inferred", Part((channels, sensed) => channels.Except(sensed))),
        ];

        // The paper does not say what its misdetection is a share of.
        var usual = SensingScore.Of(DiffusionReplay.Run(heard, run.Cancellation).Verdicts, truth);
        yield return OfAll.At("busy", 100 * usual.BusyShare);
        yield return OfAll.At("busy and taken for free", 100 * usual.BusyShare * usual.Misdetection);

        // The truth stays as it is, so a lower threshold trades free blocks for fewer misses.
        foreach (double thresholdDbm in ThresholdsDbm)
        {
            SensingProblem problem = heard with { ThresholdDbm = thresholdDbm };
            Occupancy verdicts = DiffusionReplay.Run(problem, run.Cancellation).Verdicts;
            foreach ((string series, double? percent) in TakenForFree(verdicts, parts))
            {
                yield return ByThreshold.At(series, thresholdDbm, percent);
            }
        }

        foreach ((string setting, SensingProblem problem, DiffusionTuning tuning) in Settings(heard))
        {
            Occupancy verdicts = DiffusionReplay.Run(problem, tuning, run.Cancellation).Verdicts;
            foreach ((string series, double? percent) in TakenForFree(verdicts, [.. parts, ("all", truth)]))
            {
                yield return BySetting.At(series, setting, percent);
            }
        }
    }

    private static (string, SensingProblem, DiffusionTuning)[] Settings(SensingProblem heard)
    {
        // What a whole band holds when each of its narrow channels is at the band's threshold.
        double unscaledDbm = heard.ThresholdDbm + (heard.ThresholdDbm - Scenario.City.ThresholdDbm);
        return
        [
            ("as we run it", heard, new()),
            ("unscaled", heard with { ThresholdDbm = unscaledDbm }, new()),
            ("input / 1000", heard, new(ThresholdInput: 0.001)),
            ("input x 3", heard, new(ThresholdInput: 3)),
            ("5 rounds", heard, new(EpochRounds: 5)),
            ($"{LongEpochRounds} rounds", heard, new(LongEpochRounds)),
            ("500 m", heard with { RadiusM = 500 }, new()),
            ("2 km", heard with { RadiusM = 2000 }, new()),
        ];
    }

    private static IEnumerable<(string Series, double? Percent)> TakenForFree(
        Occupancy verdicts, (string Name, Occupancy Truth)[] parts)
    {
        foreach ((string name, Occupancy truth) in parts)
        {
            var score = SensingScore.Of(verdicts, truth);
            yield return ($"free, {name}", 100 * score.Utilisation);
            yield return ($"busy, {name}", 100 * score.Misdetection);
        }
    }
}
