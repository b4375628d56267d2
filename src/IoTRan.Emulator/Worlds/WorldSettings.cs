using IoTRan.Radio;

namespace IoTRan.Emulator.Worlds;

/// <summary>All that decides a world: equal settings give the same places, links and comings and goings.</summary>
public sealed record WorldSettings(Scenario Scenario, int Seed = 1)
{
    /// <summary>Null places the scenario's number of stations.</summary>
    public IReadOnlyList<Site>? StationSites { get; init; }

    /// <summary>Null places <see cref="IncumbentCount"/> incumbents.</summary>
    public IReadOnlyList<Site>? IncumbentSites { get; init; }

    /// <summary>Null keeps the scenario's number per station.</summary>
    public int? IncumbentCount { get; init; }

    public int StationCount => StationSites?.Count ?? Scenario.Stations;
}
