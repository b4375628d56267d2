using System.CommandLine;
using IoTRan.Api;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Commands.Emulate;

/// <summary>The options that "emulate", "bench" and "demo" share. Bad values give a BadInputException.</summary>
/// <param name="cityStations">How many stations a city has by default, and then it has devices too.</param>
/// <param name="defaultNetwork">The network's name when none is given.</param>
public sealed class EmulationOptions(int? cityStations = null, string defaultNetwork = "emulated")
{
    // A little under what a timer can count.
    private const double MostSeconds = 4_000_000;

    private static readonly string[] Profiles = ["tuned", "paper"];

    private readonly WorldOptions _world = new(cityStations ?? Scenario.City.Stations);
    private readonly DeviceOptions _devices = new(cityHasDevices: cityStations is not null);

    private readonly Option<string> _profile = new Option<string>("--profile")
    {
        Description = "The controller's profile to run.",
    }.AcceptOnlyFromAmong(Profiles);

    private readonly Option<string> _sensing = new Option<string>("--sensing")
    {
        Description = "In place of the profile's sensing.",
    }.AcceptOnlyFromAmong(NetworkValidator.SensingMethods);

    private readonly Option<string> _allocation = new Option<string>("--allocation")
    {
        Description = "In place of the profile's allocation.",
    }.AcceptOnlyFromAmong(NetworkValidator.AllocationMethods);

    private readonly Option<string> _sharing = new Option<string>("--sharing")
    {
        Description = "As in a network file. Default: reuse under tuned with event-driven devices, and else exclusive.",
    }.AcceptOnlyFromAmong("exclusive", NetworkValidator.Reuse);

    private readonly ChoiceOption<Loop> _without = new(
        "--without", "Leave this loop to the baseline's method, to see what it contributes.");

    private readonly Option<string> _network = new("--network")
    {
        Description = "The network to create. It replaces an earlier emulated one of this name, and no other.",
        HelpName = "NAME",
        DefaultValueFactory = _ => defaultNetwork,
    };

    private readonly Option<int?> _roundMs = NumberOption.Within(
        "--round-ms", "MS", 1, 600_000, $"How often a radio measures. Default: {NetworkDefaults.RoundMs}.");

    private readonly Option<double?> _seconds = NumberOption.Within(
        "--seconds", "S", 0.001, MostSeconds, "How long to run. Default: until Ctrl-C.");

    public IEnumerable<Option> All =>
    [
        .. _world.All, .. _devices.All, _profile, _sensing, _allocation, _sharing, _without, _network, _roundMs,
        _seconds,
    ];

    /// <summary>For a command that chooses the methods, the loads and the time itself.</summary>
    public IEnumerable<Option> OfWorld =>
        [.. _world.All, .. _devices.All.Where(option => option.Name != EventDeviceOptions.LoadName), _roundMs];

    /// <param name="parsed">The command line.</param>
    /// <param name="otherCityStations">In place of the default size of a city.</param>
    public EmulationSettings ReadSettings(ParseResult parsed, int? otherCityStations = null)
    {
        WorldSettings world = _world.Read(parsed, otherCityStations);
        DeviceMix devices = _devices.Read(parsed, world);
        return new EmulationSettings(
            world with { Scenario = devices.Fit(world.Scenario, _world.GivesDemand(parsed)) },
            TimeSpan.FromMilliseconds(parsed.GetValue(_roundMs) ?? (int)NetworkDefaults.RoundMs),
            parsed.GetValue(_seconds) is double seconds ? TimeSpan.FromSeconds(seconds) : null)
        {
            Devices = devices,
        };
    }

    /// <summary>The one profile asked for, on the network named.</summary>
    public Contender ReadContender(ParseResult parsed) =>
        Controlled(parsed, parsed.GetValue(_profile) ?? NetworkDefaults.Profile, parsed.GetRequiredValue(_network));

    /// <summary>Both profiles, or the one asked for, each on the network NAME-PROFILE; and the baselines.</summary>
    public IReadOnlyList<Contender> ReadComparison(ParseResult parsed)
    {
        string[] profiles = parsed.GetValue(_profile) is string only ? [only] : Profiles;
        string network = parsed.GetRequiredValue(_network);
        return
        [
            .. profiles.Select(profile => Controlled(parsed, profile, $"{network}-{profile}")),
            Contender.Local,
            Contender.Uncontrolled,
        ];
    }

    private Contender Controlled(ParseResult parsed, string profile, string network) => new(profile, network)
    {
        Sensing = parsed.GetValue(_sensing),
        Allocation = parsed.GetValue(_allocation),

        // The paper's methods cannot reuse channels, and a comparison must still have them.
        Sharing = profile == NetworkDefaults.Profile || parsed.GetValue(_profile) is not null
            ? parsed.GetValue(_sharing)
            : null,
        Without = _without.In(parsed),
    };
}
