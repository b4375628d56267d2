using System.Collections.Concurrent;
using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// The part of an agent that speaks for aggregators and the server: it passes their plans on, and confirms them.
/// </summary>
public sealed class UplinkAgent(ListenerGate gate, ReportQueue queue)
{
    private readonly ConcurrentDictionary<string, UplinkOrders> _inForce = [];
    private volatile bool _hasReported;
    private Progress _progress = new();

    public bool IsInUse => _hasReported;

    public static Report ConfirmationOf(UplinkOrders orders) => new()
    {
        UplinkConfirmation = new()
        {
            Aggregator = orders.Aggregator,
            Version = orders.Version,
            Subcarriers = orders.Subcarriers,
        },
    };

    public void NoteReport() => _hasReported = true;

    public void Obey(UplinkOrders orders)
    {
        // A new stream starts with the plan in force, which the node may have already.
        if (orders.Equals(_inForce.GetValueOrDefault(orders.Aggregator)) || gate.Run(listener => listener.OnUplink(orders)))
        {
            _inForce[orders.Aggregator] = orders;
            Confirm(orders);
        }
    }

    /// <summary>A silo that has restarted must be told again what the nodes measured, and what they are using.</summary>
    public void Greet()
    {
        queue.RepeatArrivals();
        foreach (UplinkOrders orders in _inForce.Values)
        {
            Confirm(orders);
        }
    }

    public IEnumerable<Report> Farewells() => _inForce.Keys
        .Select(node => new Report { UplinkConfirmation = new UplinkConfirmation { Aggregator = node, Leaving = true } });

    public void NoteProgress(Progress progress)
    {
        if (progress.Station.Length == 0)
        {
            Volatile.Write(ref _progress, progress);
        }
    }

    /// <summary>Null until that question has been answered.</summary>
    public bool? IsSettledAt(ulong pollId)
    {
        if (!IsInUse)
        {
            return true;
        }

        Progress latest = Volatile.Read(ref _progress);
        return latest.ReportId == pollId ? latest.Settled : null;
    }

    private void Confirm(UplinkOrders orders) => queue.AddUrgent(ConfirmationOf(orders));
}
