namespace IoTRan.Slots;

/// <summary>A way to find a schedule. All but the first are those of Gu, Park, Vucetic and Choi.</summary>
public enum SchedulingMethod
{
    /// <summary>Colours the conflicts, takes slots away while all devices still fit, and polishes.</summary>
    Search,

    /// <summary>A semidefinite relaxation, solved by multiplicative weights and rounded.</summary>
    SigSdp,

    /// <summary>Greedy: first the devices that receive the most interference.</summary>
    Mintp,

    /// <summary>Greedy: first the devices of the fullest stations.</summary>
    Masso,

    /// <summary>Random vectors, which show what the rounding achieves alone.</summary>
    Rand,

    /// <summary>The same relaxation as a dense matrix, for up to 300 devices.</summary>
    Admm,

    /// <summary>A linear relaxation, rounded once.</summary>
    Lp,
}
