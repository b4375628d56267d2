namespace IoTRan.Access.Live;

/// <summary>
/// Evens out the load of neighbouring cells, since most packets are lost in the fullest. A station that is busier than
/// its neighbours announces an offset, and devices at its edge then choose another, as in LTE's cell reselection.
/// </summary>
internal sealed class CellBalance
{
    private const double HalfLifeSlots = 100;

    // Between steps. By then the load is mostly that under the last one.
    private const int StepSlots = 200;

    // With fewer packets since the last step, a difference could be chance.
    private const int LeastPackets = 500;

    // A decibel moves about an eighth of a cell's devices. Half of that is asked for, as the neighbours step too.
    private const double GainDb = 4;
    private const double ResolutionDb = 0.5;

    // The logarithms of the smallest ratio of loads that is acted on, and of the greatest that counts.
    private const double LeastImbalance = 0.08;
    private const double MostImbalance = 0.7;

    // Packets per preamble and slot. Below the first, collisions cost less than weaker links would.
    private const double WorthBalancing = 0.08;
    private const double NotWorthKeeping = 0.05;

    private (double Packets, double PreambleSlots) _recent;
    private (long Slots, double Packets) _sinceStep;

    /// <summary>
    /// Packets per preamble and slot, of late. Null if it hears nobody, as it may be deaf and not idle.
    /// </summary>
    public double? Load => _recent.Packets >= 1 ? _recent.Packets / _recent.PreambleSlots : null;

    public void Add(ActivityWindow window, PreambleTable sentUnder)
    {
        double packets = SlotLoads.Of(window, sentUnder).Sum();
        double kept = Math.Pow(0.5, window.Slots / HalfLifeSlots);
        _recent.Packets = (kept * _recent.Packets) + packets;
        _recent.PreambleSlots = (kept * _recent.PreambleSlots) + ((double)window.Slots * sentUnder.Channels);
        _sinceStep = (_sinceStep.Slots + window.Slots, _sinceStep.Packets + packets);
    }

    /// <summary>The next offset, or null if no step is due.</summary>
    /// <param name="offsetDb">The one in force.</param>
    /// <param name="nearbyLoad">The neighbours' mean, or null if none has one.</param>
    /// <param name="mostDb">How far it may go, either way.</param>
    public double? Step(double offsetDb, double? nearbyLoad, double mostDb)
    {
        if (_sinceStep.Slots < StepSlots)
        {
            return null;
        }

        double busier = Math.Max(Load ?? 0, nearbyLoad ?? 0);
        if (Load is not { } load || nearbyLoad is null || busier < NotWorthKeeping)
        {
            _sinceStep = default;
            return offsetDb - (Math.Sign(offsetDb) * Math.Min(ResolutionDb, Math.Abs(offsetDb)));
        }

        if (_sinceStep.Packets * busier / load < LeastPackets)
        {
            return null;
        }

        _sinceStep = default;
        double imbalance = Math.Clamp(Math.Log(load / nearbyLoad.Value), -MostImbalance, MostImbalance);
        bool isWorthIt = busier >= WorthBalancing && Math.Abs(imbalance) >= LeastImbalance;
        double stepDb = isWorthIt ? ResolutionDb * Math.Round(GainDb * imbalance / ResolutionDb) : 0;
        return Math.Clamp(offsetDb + stepDb, -mostDb, mostDb);
    }
}
