namespace IoTRan.Uplink.Planning;

/// <summary>A way to find the nodes' priority orders.</summary>
public enum UplinkMethod
{
    /// <summary>The server prices the classes' latencies, and mixes in the orders that are then cheapest.</summary>
    Prices,

    /// <summary>The protocol of Kumar, Abdelhadi and Clancy, for up to 10 classes.</summary>
    Paper,

    /// <summary>Their single-stage optimisation over all orders, for up to 8 classes.</summary>
    Sso,
}

/// <summary>A way to share the spare subcarriers out.</summary>
public enum SubcarrierMethod
{
    /// <summary>At the plan's prices.</summary>
    Price,

    /// <summary>The paper's, in which each aggregator scores itself alone.</summary>
    Greedy,

    /// <summary>The best of all ways, if there are few enough.</summary>
    Exact,
}

/// <summary>How an uplink is planned.</summary>
/// <param name="Method">For the orders.</param>
/// <param name="Subcarriers">Null takes the one that goes with the method.</param>
/// <param name="MostIterations">Of the paper's protocol.</param>
/// <param name="IsUndamped">The paper's protocol as printed.</param>
public sealed record UplinkOptions(
    UplinkMethod Method = UplinkMethod.Prices, SubcarrierMethod? Subcarriers = null,
    int MostIterations = UplinkOptions.UsualIterations, bool IsUndamped = false)
{
    public const int UsualIterations = 20;

    /// <summary>The limit is only a guard. The paper's protocol ends when its utility stands still.</summary>
    public static UplinkOptions Live(UplinkMethod method) => new(method, MostIterations: 10_000);

    internal SubcarrierMethod SubcarriersBy() => Subcarriers ?? Method switch
    {
        UplinkMethod.Prices => SubcarrierMethod.Price,
        UplinkMethod.Paper => SubcarrierMethod.Greedy,
        _ => SubcarrierMethod.Exact,
    };
}
