using System.Numerics.Tensors;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Paper;

namespace IoTRan.Uplink.Protocol;

/// <summary>An aggregator's side of both protocols: it answers the server from its own queue.</summary>
public sealed class AggregatorNode
{
    private (Guid Negotiation, Traffic Traffic, Aggregator Rates)? _enrolled;
    private (int Subcarriers, QueueNode Queue)? _lastQueue;

    /// <summary>Those of its latest negotiation.</summary>
    public Aggregator? Rates => _enrolled?.Rates;

    public Reply Answer(Guid negotiation, UplinkRequest request)
    {
        if (request is Enrol enrol)
        {
            (_enrolled, _lastQueue) = ((negotiation, enrol.Traffic, enrol.Rates), null);
            return new Reply([]);
        }

        return _enrolled?.Negotiation != negotiation ? Reply.Forgotten : request switch
        {
            Probe probe => ReplyWith(QueueAt(probe.Subcarriers).LatenciesS(probe.Order)),
            ShareEqually equal => ReplyWith(EqualShares.LatenciesS(QueueAt(equal.Subcarriers), ObjectiveOf(equal.TotalsPerS))),
            Optimise optimise => BestFractions(optimise),
            _ => throw new ArgumentOutOfRangeException(nameof(request), request, null),
        };
    }

    private Objective ObjectiveOf(double[] totalsPerS) => new(_enrolled!.Value.Traffic, totalsPerS);

    private QueueNode QueueAt(int subcarriers)
    {
        if (_lastQueue?.Subcarriers != subcarriers)
        {
            _lastQueue = (subcarriers, _enrolled!.Value.Rates.NodeAt(_enrolled.Value.Traffic, subcarriers));
        }

        return _lastQueue.Value.Queue;
    }

    private Reply BestFractions(Optimise request)
    {
        QueueNode queue = QueueAt(request.Subcarriers);
        OrderShare[] fractions = new IterativeOptimisation(queue, ObjectiveOf(request.TotalsPerS), request.ElsewhereS).Run();
        return ReplyWith(queue.LatenciesS(fractions)) with { Fractions = fractions };
    }

    private Reply ReplyWith(double[] latenciesS)
    {
        TensorPrimitives.Multiply<double>(latenciesS, _enrolled!.Value.Rates.ArrivalsPerS, latenciesS);
        return new Reply(latenciesS);
    }
}
