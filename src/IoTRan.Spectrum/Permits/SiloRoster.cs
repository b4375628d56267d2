namespace IoTRan.Spectrum.Permits;

/// <summary>Which silos may take terms, as storage has it.</summary>
/// <param name="Version">Rises by one with each write.</param>
/// <param name="Members">Storage gives terms to these only.</param>
/// <param name="Applicants">Those that wait for a member to let them in.</param>
public sealed record SiloRoster(long Version, string[] Members, string[] Applicants)
{
    public static SiloRoster Empty { get; } = new(Version: 0, Members: [], Applicants: []);
}
