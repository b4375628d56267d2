namespace IoTRan.Spectrum.Runner;

/// <summary>Carries messages between named ends, losing, delaying, repeating and so reordering them as a seed dictates.</summary>
public sealed class FaultyTransport(VirtualTime time, Random random)
{
    private const int QuickestMs = 1;

    private readonly Dictionary<(string From, string To), (long UntilMs, bool Loses)> _blocks = [];

    public double LossRate { get; set; }

    public double RepeatRate { get; set; }

    /// <summary>The share of messages that are delayed.</summary>
    public double DelayRate { get; set; }

    public int LongestDelayMs { get; set; }

    /// <summary>For a while, one direction of a link loses all its messages, or holds them back.</summary>
    public void Block(string from, string to, int durationMs, bool loses) =>
        _blocks[(from, to)] = (time.NowMs + durationMs, loses);

    /// <summary>Ends all faults. Messages that are already late stay late.</summary>
    public void Heal()
    {
        LossRate = RepeatRate = DelayRate = 0;
        _blocks.Clear();
    }

    public void Send(string from, string to, Action deliver)
    {
        var block = _blocks.Count > 0 ? _blocks.GetValueOrDefault((from, to)) : default;
        bool isBlocked = time.NowMs < block.UntilMs;
        if ((isBlocked && block.Loses) || Happens(LossRate))
        {
            return;
        }

        do
        {
            int delayMs = QuickestMs + (Happens(DelayRate) ? random.Next(LongestDelayMs) : 0);
            time.At((isBlocked ? block.UntilMs : time.NowMs) + delayMs, deliver);
        }
        while (Happens(RepeatRate));
    }

    private bool Happens(double rate) => rate > 0 && random.NextDouble() < rate;
}
