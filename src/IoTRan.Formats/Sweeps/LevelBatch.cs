using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Gathers the levels of a sweep's many hops, so that they make a few long runs.</summary>
internal sealed class LevelBatch
{
    private readonly bool[] _hasLevel = new bool[BandPlan.MostChannels];
    private readonly List<ChannelLevel> _levels = [];

    /// <summary>What had been gathered, if one of its channels has come again.</summary>
    public List<ChannelLevel> Add(List<ChannelLevel> levels)
    {
        List<ChannelLevel> full = [];
        foreach (ChannelLevel level in levels)
        {
            if (_hasLevel[level.Channel])
            {
                full.AddRange(Take());
            }

            _hasLevel[level.Channel] = true;
            _levels.Add(level);
        }

        return full;
    }

    public List<ChannelLevel> Take()
    {
        List<ChannelLevel> taken = [.. _levels];
        taken.Sort((first, second) => first.Channel.CompareTo(second.Channel));
        taken.ForEach(level => _hasLevel[level.Channel] = false);
        _levels.Clear();
        return taken;
    }
}
