using System.CommandLine;
using IoTRan.Cli.Plan;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;

namespace IoTRan.Cli.Score;

/// <summary>Judges plans of bands, sensing and channels.</summary>
internal static class SpectrumScores
{
    public static Judgement Bands(ParseResult parsed, CancellationToken cancellation)
    {
        (PlanInput input, BandProblem problem) = PlanBandsCommand.Read(parsed, cancellation);
        var matcher = new IdMatcher("station", input.Ids);
        int bands = PlanBandsCommand.BandCount(parsed);
        int?[] bandOf = parsed.ReadPlan(plan => Reader(parsed, plan, matcher).ReadBands(), cancellation);
        parsed.WarnIfFromOne("band", bandOf);

        static Measure[] Measures(BandPlanResult plan) =>
        [
            new("mean_distance_m", "Mean distance to a band's nearest sensor (m)",
                plan.MeanDistanceM, plan.MeanDistanceBoundM),
            new("worst_distance_m", "Worst such distance (m)", plan.WorstDistanceM, plan.WorstDistanceBoundM),
            new("z_m", "Report cost of the dearest band, Z (m)", plan.WorstBandCostM, plan.WorstBandCostBoundM),
        ];

        OurPlan Ours()
        {
            BandPlanResult plan = PlanBandsCommand.Plan(parsed, problem, cancellation);
            return new(PlanBandsCommand.MethodOf(parsed), plan.IsValid, Measures(plan));
        }

        // The distances leave out a band that nobody senses, which would flatter the plan.
        int[] given = [.. bandOf.OfType<int>().Where(band => band >= 0 && band < bands)];
        bool isMeasurable = given.Length == bandOf.Length && given.Distinct().Count() == problem.SensedBands;
        Measure[] measures = isMeasurable ? Measures(new BandPlanResult(problem, given)) : [];
        return new(matcher, AssignmentChecker.Violations(bandOf, bands, matcher.Ids), measures, Ours);
    }

    public static Judgement Sense(ParseResult parsed, CancellationToken cancellation)
    {
        (PlanInput input, SensingProblem problem) = PlanSenseCommand.Read(parsed, cancellation);
        Occupancy truth = problem.Truth
            ?? throw new BadInputException("Verdicts are scored against the truth. Give it with --truth FILE.");
        var matcher = new IdMatcher("station", input.Ids);
        int channels = problem.Recording.Channels;
        var read = parsed.ReadPlan(plan => Reader(parsed, plan, matcher).ReadVerdicts(channels), cancellation);
        var theirs = new Occupancy(read.Free, read.Busy);
        Measure[] Measures(Occupancy verdicts)
        {
            var score = SensingScore.Of(verdicts, truth);
            long judged = verdicts.Free.Zip(verdicts.Busy, (free, busy) => (long)free.Union(busy).Count).Sum();
            return
            [
                new("utilisation", "Share of the free blocks found (utilisation)", score.Utilisation),
                new("misdetection", "Share of the busy called free (misdetection)", score.Misdetection),
                new("free_correct", "Free blocks found", score.FreeCorrect),
                new("missed", "Busy blocks called free", score.Missed),
                new("unknown_blocks", "Blocks with no verdict", ((long)matcher.Ids.Count * channels) - judged),
            ];
        }

        OurPlan Ours()
        {
            Occupancy verdicts = PlanSenseCommand.Plan(parsed, problem, cancellation);
            string method = PlanSenseCommand.SchemeOf(parsed).ToName();
            return new(method, !verdicts.Violations(matcher.Ids).Any(), Measures(verdicts));
        }

        return new(matcher, theirs.Violations(matcher.Ids), Measures(theirs), Ours) { MayOmit = true };
    }

    public static Judgement Channels(ParseResult parsed, CancellationToken cancellation)
    {
        (PlanInput input, ChannelProblem problem) = PlanChannelsCommand.Read(parsed, cancellation);
        var matcher = new IdMatcher("station", input.Ids);
        ChannelSet[] theirs = parsed.ReadPlan(plan => Reader(parsed, plan, matcher).ReadChannels(), cancellation);
        if (theirs.Any(held => held.Contains(problem.ChannelCount)))
        {
            parsed.WarnIfFromOne("channel", theirs.SelectMany(held => held).Cast<int?>());
        }

        static Measure[] Measures(PlanCheck check) =>
        [
            new("reward", "Reward", check.Reward),
            new("grants", "Channels held", check.Grants),
            new("starved", "Stations starved", check.Starved),
        ];

        OurPlan Ours()
        {
            ChannelPlanResult plan = PlanChannelsCommand.Plan(parsed, problem, cancellation);
            return new(PlanChannelsCommand.MethodOf(parsed, problem), plan.IsValid, Measures(plan.Check));
        }

        Measure[] measures = Measures(PlanChecker.Check(problem, theirs));
        return new(matcher, PlanChecker.Violations(problem, theirs, matcher.Ids), measures, Ours) { MayOmit = true };
    }

    private static SpectrumPlans Reader(ParseResult parsed, TextInput plan, IdMatcher matcher) =>
        new(plan, matcher, parsed.FirstNumber());
}
