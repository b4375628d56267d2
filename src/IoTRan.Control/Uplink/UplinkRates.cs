using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Control.Uplink;

/// <summary>The rates that the operator has declared, with what the nodes have measured on top.</summary>
internal sealed class UplinkRates
{
    private readonly UplinkProblem _declared;
    private readonly Dictionary<string, Aggregator> _planned;

    /// <summary>Keeps the measurements of the nodes that are still there.</summary>
    public UplinkRates(UplinkProblem declared, IReadOnlyDictionary<string, Measurement> measured)
    {
        _declared = declared;
        _planned = DeclaredNodes().ToDictionary(node => node.Id);
        Measured = measured.Where(node => Has(node.Key)).ToDictionary();
    }

    /// <summary>By node.</summary>
    public Dictionary<string, Measurement> Measured { get; }

    public bool Has(string node) => _planned.ContainsKey(node);

    /// <summary>Says whether the node's rates have moved far enough since the last plan to call for another.</summary>
    public bool Measure(string node, Measurement measurement)
    {
        Measured[node] = Measured.GetValueOrDefault(node, Measurement.None).Then(measurement);
        return Measurement.Matters(_declared.Traffic, _planned[node], Latest(_planned[node]));
    }

    /// <summary>The problem for the next plan, against which later measurements are then judged.</summary>
    public UplinkProblem TakeProblem(IReadOnlyDictionary<string, int> pins)
    {
        foreach (Aggregator node in DeclaredNodes())
        {
            _planned[node.Id] = Latest(node);
        }

        return ToProblem(pins);
    }

    /// <param name="pins">The subcarriers that aggregators must keep, by id.</param>
    public UplinkProblem ToProblem(IReadOnlyDictionary<string, int> pins)
    {
        Aggregator server = Latest(DeclaredServer());
        return _declared with
        {
            ServerBps = server.RateBps!.Value,
            DirectPerS = server.ArrivalsPerS,
            Aggregators = Array.ConvertAll(_declared.Aggregators, node => Latest(node) with
            {
                PinnedSubcarriers = node.Bids && pins.TryGetValue(node.Id, out int count) ? count : null,
            }),
        };
    }

    private Aggregator DeclaredServer() => new(UplinkOutcome.ServerId, _declared.DirectPerS, _declared.ServerBps);

    private IEnumerable<Aggregator> DeclaredNodes() => _declared.Aggregators.Append(DeclaredServer());

    private Aggregator Latest(Aggregator node) =>
        Measured.GetValueOrDefault(node.Id)?.Onto(node, _declared.Traffic) ?? node;
}
