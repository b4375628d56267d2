using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Baselines;

namespace IoTRan.Studies.Spectrum;

/// <summary>Incumbents fill whole bands, so a band is sensed as one channel, and then cut into those of the technology.</summary>
internal sealed class CityStudy : Study
{
    private const int DevicesPerStation = 200;
    private const int DeviceStream = -2;

    // A rotating receiver has then seen each band twice. Diffusion takes the last epoch.
    private const int Rounds = 50;

    private static readonly Sized<int> Stations = new(25, 150, 500);
    private static readonly (string Name, int ChannelsPerBand)[] Technologies = [("NB-IoT", 111), ("LTE-M", 14)];

    private static readonly Receiver[] Receivers =
        [Receiver.Genie, Receiver.AloneWideband, Receiver.AloneNarrowband, Receiver.DiffusionNarrowband, Receiver.Rotating];

    private static readonly Chart Found = new(
        "found", "A city, if neighbours may use the same channel", "Sensing", "Devices with a truly free channel (%)");

    private static readonly Chart Shared =
        Found with { Name = "shared", Title = "A city, with no conflicts between stations", XLabel = "Sensing and allocation" };

    private static readonly Chart Missed = new("misdetection", "Misdetection in a city", "Sensing", SensingStudy.MissedLabel);

    public override string Name => "spectrum-city";

    public override string Summary => "How many devices in a city get a channel, with NB-IoT and LTE-M.";

    public override Sized<int> Runs => new(1, 3, 5);

    /// <summary>The paper's city, with a channel to a band and all its incumbents on.</summary>
    public static Scenario InWholeBands(int stations) => Scenario.City with
    {
        Plan = Scenario.Grid.Plan with { Channels = Scenario.City.Plan.Bands },
        Stations = stations,
        ThresholdDbm = -62,
        ToggleRounds = 0,
    };

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        Scenario scenario = InWholeBands(run.Pick(Stations));
        var trial = Trial.Draw(new WorldSettings(scenario, run.Seed), Rounds, run.Cancellation);
        int[] devicesAt = AttachDevices(trial.Wideband.Positions, scenario, run);
        ChannelSet[] trulyFree = trial.Wideband.Truth!.Free;
        double ServedPercent(ChannelSet[] held, int channelsPerBand, int devicesPerChannel)
        {
            int UsableAt(int station) => held[station].Count(channel => trulyFree[station].Contains(channel / channelsPerBand));
            return 100.0 * devicesAt.Select((devices, station) => Math.Min(devices, devicesPerChannel * UsableAt(station))).Sum()
                / devicesAt.Sum();
        }

        IEnumerable<Measurement> ByBands(Chart chart, string scheme, ChannelSet[] bands) =>
            Technologies.Select(each => chart.At(each.Name, scheme, ServedPercent(bands, 1, each.ChannelsPerBand)));

        Dictionary<Receiver, Occupancy> verdicts =
            Receivers.ToDictionary(each => each, each => each.Judge(trial, run.Cancellation));
        var graph = new NeighbourGraph(trial.Wideband.Positions, scenario.RadiusM);
        var bands = new ChannelProblem(graph, DiffusionReplay.Run(trial.FixedBands, run.Cancellation).Rewards, Demand: null);
        ChannelSet[] fast = ChannelPlanner.Plan(bands, DensityStudy.SettledFast, options: null, run.Cancellation).Channels;
        Measurement ByLadder((string Name, int ChannelsPerBand) technology)
        {
            ChannelSet[] held = Ladder(graph, verdicts[Receiver.Rotating].Free, technology.ChannelsPerBand, run.Cancellation);
            return Shared.At(technology.Name, "rotating, ladder (ours)", ServedPercent(held, technology.ChannelsPerBand, 1));
        }

        return
        [
            .. Receivers.SelectMany(each => ByBands(Found, each.Label, verdicts[each].Free)),
            .. ByBands(Shared, "diffusion-narrowband, fast", fast),
            .. Technologies.Select(ByLadder),
            .. Receivers.Except([Receiver.Genie])
                .Select(each => Missed.At(each.Label, 100 * trial.Score(verdicts[each]).Misdetection)),
        ];
    }

    // Every station asks for the mean number of devices.
    private static ChannelSet[] Ladder(
        NeighbourGraph graph, ChannelSet[] freeBands, int channelsPerBand, CancellationToken cancellation)
    {
        int[] channels = [.. Enumerable.Range(0, Scenario.City.Plan.Bands * channelsPerBand)];
        double[] Available(ChannelSet free) =>
            Array.ConvertAll(channels, channel => free.Contains(channel / channelsPerBand) ? 1.0 : 0);

        var problem = new ChannelProblem(graph, Array.ConvertAll(freeBands, Available), DevicesPerStation);
        return ChannelPlanner.Plan(problem, ChannelMethod.Ladder, new(Polish: false), cancellation).Channels;
    }

    private static int[] AttachDevices(IReadOnlyList<Position> stations, Scenario scenario, StudyRun run)
    {
        Random random = Seeds.Stream(run.Seed, DeviceStream);
        double sideM = scenario.SpacingM * Math.Sqrt(stations.Count);
        var devicesAt = new int[stations.Count];
        for (int device = 0; device < DevicesPerStation * stations.Count; device++)
        {
            var place = new Position(sideM * random.NextDouble(), sideM * random.NextDouble());
            devicesAt[Enumerable.Range(0, stations.Count).MinBy(station => stations[station].SquaredDistanceM2(place))]++;
        }

        return devicesAt;
    }
}
