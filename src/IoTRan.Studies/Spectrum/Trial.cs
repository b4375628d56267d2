using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Baselines;
using IoTRan.Spectrum.Metrics;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Studies.Spectrum;

/// <summary>One of the emulator's worlds, recorded once, so that every scheme meets the same samples and devices.</summary>
public sealed record Trial(SensingProblem Wideband, SensingProblem FixedBands, Lazy<UplinkScene> Scene)
{
    // Clear of the streams that the world itself draws from.
    private const int DeviceStream = -1;

    public static Trial Draw(WorldSettings settings, int rounds, CancellationToken cancellation)
    {
        var world = new World(settings, cancellation);
        Position[] positions = [.. world.Stations.Select(site => site.ToPosition())];
        var recording = new Recording(positions.Length, world.Plan.Channels, [.. world.Record(rounds, null, cancellation)]);
        var wideband = new SensingProblem(positions, world.Scenario.RadiusM, world.Scenario.ThresholdDbm, recording)
        {
            ChannelsPerBand = world.Plan.ChannelsPerBand,
            Seed = world.Seed,
            Truth = world.Truth(),
        };
        int[] bandOf = KMeansAssignment.Assign(positions, world.Plan.Bands, world.Seed, cancellation);
        Recording narrowed = recording.Narrowed(world.Plan.ChannelsPerBand, (station, _) => bandOf[station]);
        return new Trial(wideband, wideband with { Recording = narrowed }, new(() => SceneOf(world, positions)));
    }

    /// <summary>The paper's small network, with all its incumbents on.</summary>
    public static Trial OnGrid(StudyRun run, double thresholdDbm)
    {
        Scenario scenario = Scenario.Grid with { ThresholdDbm = thresholdDbm, ToggleRounds = 0 };
        return Draw(new WorldSettings(scenario, run.Seed), DiffusionSensor.EpochRounds, run.Cancellation);
    }

    public SensingScore Score(Occupancy verdicts) => SensingScore.Of(verdicts, Wideband.Truth!);

    private static UplinkScene SceneOf(World world, Position[] stations)
    {
        int[] channels = [.. Enumerable.Range(0, world.Plan.Channels)];
        Position[] incumbents = [.. world.Incumbents.Select(incumbent => incumbent.Position)];
        var placement = new DevicePlacement(stations, incumbents, Scenario.CarrierHz, Scenario.AntennaHeightM);
        Random random = Seeds.Stream(world.Seed, DeviceStream);

        BandPlan plan = world.Plan;
        double[] BackgroundMw(int station) =>
            Array.ConvertAll(channels, channel => world.MeanPowerMw(station, plan.BandOf(channel)));
        DeviceLinks[] DevicesOf(Position station) =>
            Array.ConvertAll(channels, _ => placement.DrawNear(station, world.Scenario.SpacingM, random));
        int[] ChannelsOf(Incumbent incumbent) =>
            Array.FindAll(
                channels, channel => Enumerable.Range(incumbent.FirstBand, incumbent.Bands).Contains(plan.BandOf(channel)));

        return new UplinkScene
        {
            ChannelHz = world.Plan.ChannelHz,
            NoiseMw = Decibels.ToLinear(world.Scenario.NoiseDbm),
            BackgroundMw = [.. Enumerable.Range(0, stations.Length).Select(BackgroundMw)],
            Devices = Array.ConvertAll(stations, DevicesOf),
            IncumbentChannels = [.. world.Incumbents.Select(ChannelsOf)],
        };
    }
}
