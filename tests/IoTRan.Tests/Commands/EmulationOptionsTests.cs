using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Commands.Emulate;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Commands;

public sealed class EmulationOptionsTests
{
    private readonly EmulationOptions _options = new(cityStations: 200, defaultNetwork: "demo");

    [Fact]
    public void Read_NoOptions_IsAnEndlessPeopledCityOfTheCallersSize()
    {
        Scenario city = Scenario.City with { Stations = 200, Demand = 64, IsDemandLearned = true, ReservedChannel = 2774 };
        var expected = new EmulationSettings(new(city), TimeSpan.FromMilliseconds(100), Duration: null)
        {
            Devices = new DeviceMix(new(Count: 400), new(Devices: 39_600), new(Count: 20, Load: 0.35)),
        };

        Assert.Equal(expected, Read(""));
        Assert.Equal(new Contender("tuned", "demo"), _options.ReadContender(Parse("")));
        Assert.Equal(
            [new("tuned", "demo-tuned"), new("paper", "demo-paper"), Contender.Local, Contender.Uncontrolled],
            _options.ReadComparison(Parse("")));
    }

    [Fact]
    public void Read_Grid_KeepsItsOwnSize() => Assert.Equal(Scenario.Grid, Read("--scenario grid").World.Scenario);

    [Theory]
    [InlineData("", 80, 80 * 200)]
    [InlineData("--stations 300", 300, 300 * 200)]
    public void Read_AnotherDefaultSize_HoldsUnlessOneIsGiven(string arguments, int stations, int devices)
    {
        EmulationSettings read = _options.ReadSettings(Parse(arguments), otherCityStations: 80);

        Assert.Equal(stations, read.World.StationCount);
        Assert.Equal(devices, read.Devices.Events!.Devices + read.Devices.Periodic!.Count);
    }

    [Fact]
    public void Read_EveryNumber_OverridesTheScenario()
    {
        EmulationSettings settings = Read(
            "--stations 7 --incumbents 0 --demand 3 --radius-m 50.5 --threshold-dbm -90 --toggle-rounds 0 --seed 9 " +
            "--round-ms 20 --seconds 1.5 --periodic 0");

        Scenario scenario = Scenario.City with { Stations = 7, Demand = 3, RadiusM = 50.5, ThresholdDbm = -90, ToggleRounds = 0 };
        Assert.Equal(new WorldSettings(scenario, Seed: 9) { IncumbentCount = 0 }, settings.World);
        Assert.Equal((20, 1500), (settings.Round.TotalMilliseconds, settings.Duration?.TotalMilliseconds));
    }

    [Fact]
    public void Read_Files_AreReadAsSiteLists()
    {
        using var folder = new ScratchFolder();
        string sites = folder.Write("a.csv", "id,x,y\na,0,0\n");
        string incumbents = folder.Write("2.csv", "id,x,y\nb,9,9\n");

        WorldSettings world = Read($"--sites \"{sites}\" --incumbents \"{incumbents}\"").World;

        Assert.Equal(("a", "b"), (world.StationSites![0].Id, world.IncumbentSites![0].Id));
    }

    [Theory]
    [InlineData("--stations", "0")]
    [InlineData("--stations", "2.5")]
    [InlineData("--seconds", "NaN")]
    [InlineData("--round-ms", "fast")]
    [InlineData("--threshold-dbm", "200")]
    public void Parse_BadNumber_NamesTheOptionAndItsRange(string option, string value) =>
        Assert.Matches($"^{option}: \"{value}\" .* from .* to ", Assert.Single(Parse($"{option} {value}").Errors).Message);

    [Theory]
    [InlineData("--sites a.csv --stations 5")]
    [InlineData("--incumbents -1")]
    [InlineData("--incumbents 99999999999")]
    public void Read_BadCombinationOrCount_IsRefused(string arguments) => Assert.Throws<BadInputException>(() => Read(arguments));

    private ParseResult Parse(string arguments) => new Command("emulate").With(_options.All).Parse(arguments);

    private EmulationSettings Read(string arguments) => _options.ReadSettings(Parse(arguments));
}
