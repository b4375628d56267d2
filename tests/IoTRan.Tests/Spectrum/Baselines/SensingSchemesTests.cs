using IoTRan.Radio;
using IoTRan.Spectrum.Baselines;
using IoTRan.Tests.Spectrum.Assignment;

namespace IoTRan.Tests.Spectrum.Baselines;

public sealed class SensingSchemesTests
{
    [Fact]
    public void Diffusion_MiddleStationSensesNothing_FollowsTheWorkedExample()
    {
        float Dbm(double overThreshold) => (float)(-62 + Decibels.FromLinear(overThreshold));
        SensingProblem problem = OnLine(3, [At(0, Dbm(2)), At(2, Dbm(0.5))], [At(0, Dbm(4)), At(2, Dbm(0.5))]);

        DiffusionOutcome outcome = DiffusionReplay.Run(problem);

        Assert.Equal(0.107407776, outcome.Weights[0].Weights[0], tolerance: 1e-6);
        Assert.Equal(0.02125, outcome.Weights[1].Weights[0], tolerance: 1e-6);
        Assert.Equal("BBF", Letters(outcome.Verdicts));
        Assert.Equal("???", Letters(outcome.Verdicts, channel: 1));
        Assert.Equal(3.01, outcome.Rewards[2][0], tolerance: 0.001);
    }

    [Fact]
    public void Diffusion_InASmallerUnit_KeepsItsVerdictsAndRewards()
    {
        SensingProblem problem = OnLine(3, [.. Enumerable.Repeat<EnergySample[]>([At(0, -61), At(2, -65)], 20)]) with
        {
            RadiusM = 1,
        };

        DiffusionOutcome outcome = DiffusionReplay.Run(problem, new DiffusionTuning(ThresholdInput: 0.001), default);

        Assert.Equal(20 * 0.01 * 0.001 * 0.001, outcome.Weights[0].Thresholds[0], tolerance: 1e-10);
        Assert.Equal("B?F", Letters(outcome.Verdicts));
        Assert.Equal(3, outcome.Rewards[2][0], tolerance: 0.001);
    }

    [Theory]
    [InlineData(1, "F")]
    [InlineData(2, "B")]
    public void Diffusion_ALoudRoundAndThenAQuietOne_HearsOnlyItsEpoch(int rounds, string expected)
    {
        SensingProblem problem = OnLine(1, [At(0, -50)], [At(0, -90)]);

        Assert.Equal(expected, Letters(DiffusionReplay.Run(problem, new DiffusionTuning(rounds), default).Verdicts));
    }

    [Theory]
    [InlineData(-71.5f, "FF?")]
    [InlineData(-70.5f, "FB?")]
    [InlineData(-62.5f, "BB?")]
    public void Level_OneSensor_NeedsMoreHeadroomAtItsNeighbourAndReachesNoFurther(float dbm, string expected) =>
        Assert.Equal(expected, Letters(SensingSchemes.Judge(OnLine(3, [At(0, dbm)]), SensingScheme.Level)));

    [Fact]
    public void Judge_OverflowInTheLastRound_IsBusyUnderEveryScheme()
    {
        EnergySample[] Both(float dbm) => [At(0, dbm), new(0, 1, dbm)];
        SensingProblem problem = OnLine(1, [.. Enumerable.Repeat(Both(-100), 30), Both(float.NaN)]) with { ChannelsPerBand = 2 };

        Assert.All(
            Enum.GetValues<SensingScheme>().Except([SensingScheme.Genie]),
            scheme => Assert.Equal("B", Letters(SensingSchemes.Judge(problem, scheme))));
    }

    [Fact]
    public void Single_SampleAtTheThreshold_IsFree()
    {
        SensingProblem problem = OnLine(2, [At(0, -72.1f), At(1, -72.09f)]) with { ThresholdDbm = -72.1 };

        Assert.Equal("FB", Letters(SensingSchemes.Judge(problem, SensingScheme.Single)));
    }

    [Fact]
    public void Average_LoudRoundThenQuietOne_RemembersWhatSingleForgets()
    {
        SensingProblem problem = OnLine(1, [At(0, -50)], [At(0, -90)]);

        Assert.Equal("B", Letters(SensingSchemes.Judge(problem, SensingScheme.Average)));
        Assert.Equal("F", Letters(SensingSchemes.Judge(problem, SensingScheme.Single)));
    }

    [Fact]
    public void Centralized_OneLoudMember_MakesItsWholeClusterBusy()
    {
        SensingProblem problem = OnLine(4, [At(0, -50), At(1, -90), At(2, -90)]) with
        {
            Positions = [new(0, 0), new(10, 0), new(5000, 0), new(5010, 0)],
            Clusters = 2,
        };

        Assert.Equal("BBFF", Letters(SensingSchemes.Judge(problem, SensingScheme.Centralized)));
    }

    private static EnergySample At(int station, float dbm) => new(station, Channel: 0, dbm);

    private static SensingProblem OnLine(int stations, params EnergySample[][] rounds) => new(
        Layouts.Line(stations),
        RadiusM: 100,
        ThresholdDbm: -62,
        new Recording(stations, Channels: 2, [.. rounds.Select((samples, number) => new RecordedRound(number, samples))]));

    private static string Letters(Occupancy verdicts, int channel = 0) => string.Concat(
        verdicts.Free.Zip(verdicts.Busy, (free, busy) => free.Contains(channel) ? 'F' : busy.Contains(channel) ? 'B' : '?'));
}
