namespace IoTRan.Spectrum.Baselines;

/// <summary>Runs any sensing scheme on a recording, in synchronous rounds.</summary>
public static class SensingSchemes
{
    /// <summary>The verdicts after the last round.</summary>
    public static Occupancy Judge(SensingProblem problem, SensingScheme scheme, CancellationToken cancellation = default) =>
        scheme switch
        {
            SensingScheme.Level => LevelReplay.WithInference(problem, cancellation),
            SensingScheme.Diffusion => DiffusionReplay.Run(problem, cancellation).Verdicts,
            SensingScheme.Single => EnergyDetectors.Single(problem),
            SensingScheme.Rotating => LevelReplay.Rotating(problem, cancellation),
            SensingScheme.Average => EnergyDetectors.Average(problem),
            SensingScheme.Centralized => EnergyDetectors.Centralized(problem, cancellation),
            SensingScheme.Narrowband => EnergyDetectors.Narrowband(problem),
            SensingScheme.Genie => problem.Truth ?? throw new ArgumentException("The genie needs the truth.", nameof(problem)),
            _ => throw new ArgumentOutOfRangeException(nameof(scheme)),
        };
}
