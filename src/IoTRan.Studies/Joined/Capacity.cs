using IoTRan.Emulator.Scoring;

namespace IoTRan.Studies.Joined;

/// <summary>The greatest load at which 99% of all packets, and 99.9% of the alarms, arrive in time.</summary>
internal sealed class Capacity
{
    private const double MostLost = 0.01;
    private const double MostAlarmsLost = 0.001;

    // Stands for no loss at all, which has no logarithm.
    private const double LeastExcess = 1e-3;

    private (double Load, double Excess)? _lastCarried;

    /// <summary>0 if no load was carried. If the last one was, the truth is at least this.</summary>
    public double Load { get; private set; }

    /// <summary>The last load was too much, and an earlier one was not.</summary>
    public bool IsPassed => Load > 0 && _lastCarried is null;

    /// <summary>Takes the loads in rising order. Between two, loss is taken to grow as a power of the load.</summary>
    public void Add(double load, double lost, double alarmsLost)
    {
        double excess = Math.Max(LeastExcess, Math.Max(lost / MostLost, alarmsLost / MostAlarmsLost));
        if (excess <= 1)
        {
            Load = load;
            _lastCarried = (load, excess);
        }
        else if (_lastCarried is { } below)
        {
            double part = Math.Log(1 / below.Excess) / Math.Log(excess / below.Excess);
            Load = below.Load * Math.Pow(load / below.Load, part);
            _lastCarried = null;
        }
    }

    public void Add(double load, Scoreboard board) =>
        Add(load, board.Lost ?? 1, board.LostByClass?.GetValueOrDefault(PacketKind.Alarm.Name()) ?? 0);
}
