using IoTRan.Access.Live;
using IoTRan.Control.Access;

namespace IoTRan.Grains.Access;

/// <summary>
/// One station's random access. It has the station's key, but is a grain of its own, so that no channel decision waits for it.
/// </summary>
internal interface IAccessGrain : IGrainWithStringKey
{
    /// <summary>Takes as many of the windows as it has room for, and returns without waiting for a replan.</summary>
    [ResponseTimeout("00:00:10")]
    Task<AccessReceipt> Report(AccessBatch batch);

    /// <summary>Returns once there is news since the receipt with this version, or after a few seconds.</summary>
    [ResponseTimeout("00:00:10")]
    Task WaitForNews(Guid version);

    Task<AccessView> Describe(AccessSetup setup);

    /// <summary>How the plan that is held back differs from the one in force. Null if it does not.</summary>
    Task<AccessAdvice?> ReadAdvice();

    /// <summary>Ends the activation, as its station has been removed.</summary>
    Task Retire();
}

/// <summary>What the caller knows of the station. The grain goes by the newest that it has been told.</summary>
/// <param name="NetworkVersion">That of the directory which this came from.</param>
/// <param name="StationNumber">A station that was removed and added again has a new one, and starts afresh.</param>
/// <param name="Settings">The network's.</param>
internal sealed record AccessSetup(long NetworkVersion, int StationNumber, AccessLoopSettings Settings)
{
    /// <summary>The network is not live, so new plans are made but not put in force.</summary>
    public bool IsHeldBack { get; init; }

    /// <summary>How many channels the network has that a station may be granted.</summary>
    public int UsableChannels { get; init; } = int.MaxValue;

    /// <summary>By device, or null if there are none.</summary>
    public Dictionary<string, int>? Pins { get; init; }
}

/// <param name="Channels">How many preambles there would be.</param>
/// <param name="Barring">The barring factor that would apply.</param>
/// <param name="Moved">Devices that would get another preamble, or their first.</param>
internal sealed record AccessAdvice(int Channels, double Barring, int Moved);

/// <param name="Setup">What the caller knows of the station.</param>
/// <param name="Windows">Oldest first. There may be none.</param>
/// <param name="KnownVersion">That of the caller's last receipt.</param>
internal sealed record AccessBatch(AccessSetup Setup, ActivityWindow[] Windows, Guid KnownVersion)
{
    /// <summary>How many channels the station holds. Null if the caller has not seen it hold any.</summary>
    public int? Granted { get; init; }
}

/// <param name="Taken">How many windows, from the first on. The rest must be offered again.</param>
/// <param name="Version">Changes whenever there is news.</param>
/// <param name="Table">The plan in force, which is stored. Null if the version is the one that the caller knew.</param>
/// <param name="IsSettled">The plan will not change unless something new is reported.</param>
internal sealed record AccessReceipt(int Taken, Guid Version, PreambleTable? Table, bool IsSettled)
{
    /// <summary>How many channels the station's devices need, if it has any.</summary>
    public int? Need { get; init; }
}

/// <summary>A station's plan in force, and how it came about.</summary>
internal sealed record AccessView(LiveMethod Method, PreambleTable Table, bool IsSettled, string? Fault)
{
    public long Epochs { get; init; }

    public int Moved { get; init; }

    public int? Need { get; init; }

    public bool IsCensored { get; init; }

    /// <summary>Null until an epoch has been planned.</summary>
    public PlanFigures? Figures { get; init; }
}
