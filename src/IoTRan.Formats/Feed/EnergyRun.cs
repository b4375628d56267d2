namespace IoTRan.Formats;

/// <summary>Levels of adjacent channels. NaN means that the receiver overflowed.</summary>
public sealed record EnergyRun(int FirstChannel, float[] Dbm)
{
    /// <summary>Groups levels, given in rising order of channel, so that a channel without one is in no run.</summary>
    public static List<EnergyRun> Group(ReadOnlySpan<(int Channel, float Dbm)> levels)
    {
        List<EnergyRun> runs = [];
        while (!levels.IsEmpty)
        {
            int length = 1;
            while (length < levels.Length && levels[length].Channel == levels[0].Channel + length)
            {
                length++;
            }

            runs.Add(new EnergyRun(levels[0].Channel, Array.ConvertAll(levels[..length].ToArray(), each => each.Dbm)));
            levels = levels[length..];
        }

        return runs;
    }
}
