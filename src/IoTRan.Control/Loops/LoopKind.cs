using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Slots;
using IoTRan.Control.Uplink;

namespace IoTRan.Control.Loops;

/// <summary>All that the host, the lane and the runner know of one kind of planning loop.</summary>
public sealed class LoopKind(string name, Type planType, Func<LoopStart, PlanLoop> create)
{
    public static IReadOnlyList<LoopKind> All =>
        field ??=
        [
            SlotLoop.Kind,
            PreambleLoop.Kind,
            UplinkLoop.Kind,
        ];

    /// <summary>That of its stored plan, so it never changes.</summary>
    public string Name => name;

    public Type PlanType => planType;

    /// <summary>The station or node that a report speaks for. Null if the report is not for this loop.</summary>
    public required Func<Report, string?> ReceiverOf { get; init; }

    /// <summary>What the metrics call the queue of its reports.</summary>
    public required string Queue { get; init; }

    /// <summary>Its receivers are stations, which are told their plans as soon as they connect.</summary>
    public bool IsForStations { get; init; }

    /// <summary>Each station has a loop of its own. Otherwise the network has one.</summary>
    public bool IsPerStation { get; init; }

    /// <summary>One loop plans for many stations, so it must know which of them have stopped.</summary>
    public bool SpansStations => IsForStations && !IsPerStation;

    /// <summary>What stands for an older and a newer report of one kind from one receiver.</summary>
    public Func<Report, Report, Report> Merge { get; init; } = (_, newer) => newer;

    public static LoopKind Named(string name) => All.Single(kind => kind.Name == name);

    /// <summary>Null if no loop takes it.</summary>
    public static LoopKind? Taking(Report report)
    {
        // Every report comes through here, so nothing is allocated.
        for (int index = 0; index < All.Count; index++)
        {
            if (All[index].ReceiverOf(report) is not null)
            {
                return All[index];
            }
        }

        return null;
    }

    public PlanLoop Create(LoopStart start) => create(start);

    /// <summary>The station whose loop serves the receiver, or empty for the network's.</summary>
    public string StationFor(string receiver) => IsPerStation ? receiver : "";
}
