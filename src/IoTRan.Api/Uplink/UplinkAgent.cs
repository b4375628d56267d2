using System.Collections.Concurrent;
using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>
/// The part of an agent that speaks for aggregators and the server: it passes their plans on, and confirms them.
/// </summary>
public sealed class UplinkAgent(ListenerGate gate, ReportQueue queue)
{
    private readonly ConcurrentDictionary<string, UplinkOrders> _inForce = [];
    private readonly ConcurrentDictionary<string, UplinkOrders> _awaited = [];
    private volatile bool _hasReported;
    private Progress _progress = new();

    /// <summary>Orders are then confirmed only once their node has answered them.</summary>
    public bool NodesConfirm { get; init; }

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
        bool isInForce = orders.Equals(_inForce.GetValueOrDefault(orders.Aggregator));
        if (NodesConfirm && (!isInForce || _awaited.ContainsKey(orders.Aggregator)))
        {
            _awaited[orders.Aggregator] = orders;
            gate.Run(listener => listener.OnUplink(orders));
        }
        else if (isInForce || gate.Run(listener => listener.OnUplink(orders)))
        {
            _inForce[orders.Aggregator] = orders;
            Confirm(orders);
        }
    }

    public void TakeAnswer(string node, ulong version)
    {
        if (_awaited.TryGetValue(node, out UplinkOrders? orders) && orders.Version == version
            && _awaited.TryRemove(KeyValuePair.Create(node, orders)))
        {
            _inForce[node] = orders;
            Confirm(orders);
        }
    }

    /// <summary>A silo that has restarted must be told again what the nodes measured, and what they are using.</summary>
    public void Greet()
    {
        queue.RepeatArrivals();
        foreach (UplinkOrders orders in _inForce.Values.Where(orders => !_awaited.ContainsKey(orders.Aggregator)))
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
