using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;

namespace IoTRan.Uplink;

/// <summary>Finds the priorities and subcarriers that best meet each class's need for speed.</summary>
public static class UplinkPlanning
{
    /// <summary>Shares the subcarriers out, and then finds each node's orders. It draws no random numbers.</summary>
    /// <param name="system">The classes, the aggregators and the server.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan, checked.</returns>
    /// <exception cref="ArgumentException">A value is out of range or repeated, or a class is unknown.</exception>
    /// <exception cref="UplinkOverloadException">The traffic is more than a node can carry.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static UplinkPlanResult Plan(UplinkSystem system, CancellationToken cancellationToken = default) =>
        Plan(system, new UplinkOptions(), cancellationToken);

    /// <summary>Plans by methods of your choice. The paper's refuse a system that is too large for them.</summary>
    public static UplinkPlanResult Plan(
        UplinkSystem system, UplinkOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(options);
        var require = new Require(nameof(system));
        return require.Accepted(() => Plan(system.ToProblem(require), options, cancellationToken));
    }

    /// <summary>Plans a problem whose values have been checked already, as those of a file have.</summary>
    public static UplinkPlanResult Plan(UplinkProblem problem, UplinkOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return Feasibility.Faults(problem).ToArray() is [_, ..] faults
            ? throw new UplinkOverloadException(faults)
            : new UplinkPlanResult(problem, UplinkPlanner.Plan(problem, options, cancellation));
    }
}
