using Google.Protobuf.WellKnownTypes;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;

namespace IoTRan.Grains.Loops;

/// <summary>
/// Runs one planning loop of any kind. Its key is a <see cref="LoopKey"/>. Each call names the version of the network
/// that the caller knows, and the loop first catches up with that.
/// </summary>
public interface IPlanHost : IGrainWithStringKey
{
    /// <summary>Takes all of the batch's reports or none, and returns without waiting for a plan.</summary>
    [ResponseTimeout("00:00:05")]
    Task<LoopReceipt> Submit(LoopBatch batch, IPlanObserver observer);

    [ResponseTimeout("00:00:02")]
    Task Follow(long networkVersion);

    [ResponseTimeout("00:00:02")]
    Task<LoopHealth> ReadHealth(long networkVersion);

    [ResponseTimeout("00:00:02")]
    Task<ListProblemsResponse> ReadProblems(long networkVersion);

    /// <inheritdoc cref="PlanLoop.Describe"/>
    Task<Any?> Describe(long networkVersion, Any request);

    /// <summary>What the Orleans dashboard shows under Grain Details.</summary>
    Task<LoopHealth?> GetState();
}

/// <summary>The stream of one agent, as a host sees it.</summary>
public interface IPlanObserver : IGrainObserver
{
    /// <summary>False if the stream has ended that subscription.</summary>
    [ResponseTimeout("00:00:05")]
    Task<bool> Deliver(LoopDelivery delivery);
}

/// <param name="Subscription">The stream's own name for it.</param>
/// <param name="NetworkVersion">That which the reports were checked against.</param>
/// <param name="Input">The reports.</param>
public sealed record LoopBatch(Guid Subscription, long NetworkVersion, LoopInput Input)
{
    /// <summary>It opens the subscription, and so has all that the stream has to say.</summary>
    public bool IsFirst { get; init; }

    /// <summary>The receivers that are new to the subscription, with the version that each was last told.</summary>
    public Dictionary<string, long> Receivers { get; init; } = [];

    /// <summary>The stations whose radios have stopped reporting, though their agent goes on.</summary>
    public string[] Stopped { get; init; } = [];
}

public enum LoopReceipt
{
    /// <summary>The host has restarted, or has given the subscription up. Nothing was taken.</summary>
    Unsubscribed,

    /// <summary>The loop is behind, so the reports must be offered again.</summary>
    NoRoom,

    Taken,

    /// <summary>All that follows from the stream's reports has been delivered.</summary>
    Settled,

    /// <summary>Settled, and the loop's network or station is gone, so the stream need not keep calling.</summary>
    Over,
}

public sealed record LoopDelivery(string HostKey, Guid Subscription, PlanOrder[] Orders);
