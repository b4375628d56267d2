using IoTRan.Radio;

namespace IoTRan.Emulator.Worlds;

/// <summary>A kind of world, at any size. Those that are named here are the papers' networks.</summary>
public sealed record Scenario
{
    public const double CarrierHz = 5.43e9;
    public const double AntennaHeightM = 10;

    // The paper states its levels for this width.
    private const double ReferenceHz = 20e6;
    private const double ReferenceNoiseDbm = -101;

    public static Scenario City { get; } = new()
    {
        Name = "city",
        Plan = new BandPlan(StartHz: 5.18e9, ChannelHz: 180e3, Channels: 2775, ChannelsPerBand: 111),
        Stations = 500,
        SpacingM = 10_000 / Math.Sqrt(500),
        OnGrid = false,
        RadiusM = 1000,
        ThresholdDbm = ScaleToChannel(-62, channelHz: 180e3),
        Demand = 20,
        IncumbentsPerStation = 4,
        IncumbentPowerDbm = 30,
        IncumbentWidthsInBands = [1, 2, 4],
        ToggleRounds = 3000,
    };

    public static Scenario Grid { get; } = new()
    {
        Name = "grid",
        Plan = new BandPlan(StartHz: 5.39e9, ChannelHz: 20e6, Channels: 4, ChannelsPerBand: 1),
        Stations = 100,
        SpacingM = 100,
        OnGrid = true,
        RadiusM = 200,
        ThresholdDbm = -72,
        Demand = 1,
        IncumbentsPerStation = 0.2,
        IncumbentPowerDbm = 23,
        IncumbentWidthsInBands = [1],
        ToggleRounds = 300,
        SensesInGaps = true,
    };

    /// <summary>The floor of the paper on time slots. It has no incumbents, and its spectrum is our own choice.</summary>
    public static Scenario Factory { get; } = Grid with
    {
        Name = "factory",
        Plan = new BandPlan(StartHz: 5.39e9, ChannelHz: 5e6, Channels: 16, ChannelsPerBand: 16),
        Stations = 225,
        SpacingM = 20,
        RadiusM = 20,
        IncumbentsPerStation = 0,
    };

    public static IReadOnlyList<Scenario> All { get; } = [City, Grid, Factory];

    public required string Name { get; init; }

    public required BandPlan Plan { get; init; }

    /// <summary>How many to place, when no site list gives them.</summary>
    public required int Stations { get; init; }

    /// <summary>The side of the square of ground that there is per station.</summary>
    public required double SpacingM { get; init; }

    public required bool OnGrid { get; init; }

    public required double RadiusM { get; init; }

    /// <summary>For one channel, as in a network file.</summary>
    public required double ThresholdDbm { get; init; }

    /// <summary>How many channels each station wants.</summary>
    public required int Demand { get; init; }

    /// <summary>The controller is not told the demand, but learns one from the devices.</summary>
    public bool IsDemandLearned { get; init; }

    /// <summary>Set aside for periodic devices. No station takes it, and no incumbent disturbs them there.</summary>
    public int? ReservedChannel { get; init; }

    public required double IncumbentsPerStation { get; init; }

    /// <summary>Spread evenly over the incumbent's width.</summary>
    public required double IncumbentPowerDbm { get; init; }

    /// <summary>Each is equally likely.</summary>
    public required IReadOnlyList<int> IncumbentWidthsInBands { get; init; }

    /// <summary>The mean number of rounds between an incumbent's changes. With 0, all stay on.</summary>
    public required int ToggleRounds { get; init; }

    /// <summary>
    /// Radios measure between slots, and so hear none of their own network. In cells so small that most packets are
    /// above the threshold, they would otherwise find every channel in use busy.
    /// </summary>
    public bool SensesInGaps { get; init; }

    /// <summary>Empty, or the <see cref="ReservedChannel"/>.</summary>
    public ChannelSet Reserved => ReservedChannel is { } channel ? ChannelSet.Of(channel) : ChannelSet.Empty;

    /// <summary>The mean, in one channel.</summary>
    public double NoiseDbm => ScaleToChannel(ReferenceNoiseDbm, Plan.ChannelHz);

    private static double ScaleToChannel(double levelDbm, double channelHz) =>
        levelDbm + Decibels.FromLinear(channelHz / ReferenceHz);
}
