using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Averages quick sweeps into scans. A shared network takes a scan for a channel's mean power, and would take each
/// burst in a single sweep for a change.
/// </summary>
internal sealed class ScanAverager
{
    public const int ScanMs = 5000;

    private readonly SortedDictionary<int, Sum> _byChannel = [];

    /// <summary>The means that are due. A channel's first level is due at once.</summary>
    public List<ChannelLevel> Add(List<ChannelLevel> levels, long atMs)
    {
        List<ChannelLevel> due = [];
        foreach ((int channel, float levelDb) in levels)
        {
            Sum sum = _byChannel.GetValueOrDefault(channel, new Sum(0, 0, DueAtMs: atMs));
            sum = sum with { Power = sum.Power + Decibels.ToLinear(levelDb), Levels = sum.Levels + 1 };
            if (atMs >= sum.DueAtMs)
            {
                due.Add(new(channel, sum.MeanDb));
                sum = new Sum(0, 0, atMs + ScanMs);
            }

            _byChannel[channel] = sum;
        }

        return due;
    }

    /// <summary>The means of what is left at the end of the input.</summary>
    public IEnumerable<ChannelLevel> Rest() =>
        _byChannel.Where(each => each.Value.Levels > 0).Select(each => new ChannelLevel(each.Key, each.Value.MeanDb));

    private readonly record struct Sum(double Power, int Levels, long DueAtMs)
    {
        public float MeanDb => (float)Decibels.FromLinear(Power / Levels);
    }
}
