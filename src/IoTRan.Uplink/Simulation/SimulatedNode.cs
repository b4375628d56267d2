using IoTRan.Uplink.Scheduling;

namespace IoTRan.Uplink.Simulation;

/// <summary>A packet keeps its size over both hops.</summary>
public readonly record struct Packet(double BornS, double Bits, double BitsLeft, int Class)
{
    /// <summary>For the sender's own use.</summary>
    public int Origin { get; init; }
}

/// <summary>One link or processor, which serves its scheduler's packets in simulated time.</summary>
/// <param name="scheduler">Its queues.</param>
/// <param name="rateBps">How fast it starts out.</param>
/// <param name="isPreemptive">Whether a packet is interrupted, and later resumed, for one that outranks it.</param>
/// <param name="depart">Gets each packet that is done, with the time.</param>
public sealed class SimulatedNode(
    IPacketScheduler<Packet> scheduler, double rateBps, bool isPreemptive, Action<Packet, double> depart)
{
    private readonly int[]? _present;
    private Packet _served;
    private bool _isBusy;
    private double _servedSinceS;
    private double _doneAtS = double.PositiveInfinity;
    private double _rateBps = rateBps;

    /// <summary>By class. A packet that finds so many of its own in the node is lost. Null is no limit.</summary>
    public int[]? MostWaiting
    {
        get;
        init
        {
            field = value;
            _present = value is null ? null : new int[value.Length];
        }
    }

    /// <summary>Is given each packet that is lost so.</summary>
    public Action<Packet>? OnDropped { get; set; }

    public void Arrive(in Packet packet, double nowS)
    {
        AdvanceTo(nowS);
        if (_present?[packet.Class] >= MostWaiting?[packet.Class])
        {
            OnDropped?.Invoke(packet);
            return;
        }

        _present?[packet.Class] += 1;
        scheduler.Enqueue(packet.Class, packet.Bits, packet);
        if (_isBusy && isPreemptive && scheduler.Outranks(packet.Class, _served.Class))
        {
            scheduler.PutBack(_served.Class, RestAt(nowS));
            _isBusy = false;
        }

        if (!_isBusy)
        {
            ServeNext(nowS);
        }
    }

    public void AdvanceTo(double nowS)
    {
        while (_doneAtS <= nowS)
        {
            _present?[_served.Class] -= 1;
            depart(_served, _doneAtS);
            ServeNext(_doneAtS);
        }
    }

    /// <summary>A rate of 0 stops it.</summary>
    public void ChangeRate(double newRateBps, double nowS)
    {
        AdvanceTo(nowS);
        (_served, _rateBps) = (RestAt(nowS), newRateBps);
        Resume(nowS);
    }

    private Packet RestAt(double nowS) =>
        _served with { BitsLeft = Math.Max(0, _served.BitsLeft - ((nowS - _servedSinceS) * _rateBps)) };

    private void ServeNext(double nowS)
    {
        _isBusy = scheduler.TryDequeue(out _, out _served);
        Resume(nowS);
    }

    private void Resume(double nowS)
    {
        _servedSinceS = nowS;
        _doneAtS = _isBusy && _rateBps > 0 ? nowS + (_served.BitsLeft / _rateBps) : double.PositiveInfinity;
    }
}
