namespace IoTRan.Spectrum.Baselines;

/// <summary>What one station read in one channel. NaN means that its receiver overflowed.</summary>
public readonly record struct EnergySample(int Station, int Channel, float Dbm);

/// <summary>The samples of one round, at most one for each station and channel.</summary>
public sealed record RecordedRound(long Number, EnergySample[] Samples);

/// <summary>A whole network's measurements in the order of their rounds, for sensing schemes to be run on.</summary>
public sealed record Recording(int Stations, int Channels, IReadOnlyList<RecordedRound> Rounds)
{
    public IEnumerable<EnergySample> Samples => Rounds.SelectMany(round => round.Samples);

    public Recording Last(int rounds) => this with { Rounds = [.. Rounds.TakeLast(rounds)] };

    /// <summary>What narrowband receivers would have recorded, given the band of each station in each round.</summary>
    public Recording Narrowed(int channelsPerBand, Func<int, long, long> bandOf)
    {
        RecordedRound Narrow(RecordedRound round) => round with
        {
            Samples = Array.FindAll(
                round.Samples, sample => sample.Channel / channelsPerBand == bandOf(sample.Station, round.Number)),
        };

        return this with { Rounds = [.. Rounds.Select(Narrow)] };
    }
}
