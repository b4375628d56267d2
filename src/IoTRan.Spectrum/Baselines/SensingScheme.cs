namespace IoTRan.Spectrum.Baselines;

public enum SensingScheme
{
    /// <summary>Each station's own mean levels, and its neighbours' where it measures nothing.</summary>
    Level,

    /// <summary>The paper's scheme, with the last rounds as one epoch.</summary>
    Diffusion,

    /// <summary>The last round's sample alone: the paper's non-cooperative wideband baseline.</summary>
    Single,

    /// <summary>Own levels from one band per round, in turn.</summary>
    Rotating,

    /// <summary>A station's own mean over as many rounds as diffusion gets, which tells averaging from cooperation.</summary>
    Average,

    /// <summary>Clusters of stations pool the last round's samples and share one verdict.</summary>
    Centralized,

    /// <summary>The last round's sample in one random band: the paper's non-cooperative narrowband baseline.</summary>
    Narrowband,

    /// <summary>The truth.</summary>
    Genie,
}
