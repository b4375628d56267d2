using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Emulator.Radios;

/// <summary>One contender's radios, one at each station of the world.</summary>
public interface IRadios
{
    /// <summary>Whether they were promised that no two conflicting radios hold one channel.</summary>
    bool IsExclusive { get; }

    /// <summary>Times that a radio gained a channel which a conflicting one held.</summary>
    long Overlaps { get; }

    long Conflicts => IsExclusive ? Overlaps : 0;

    LatencyHistogram VacateTimes { get; }

    /// <summary>Each radio measures one band.</summary>
    ValueTask MeasureAsync(long round, CancellationToken cancellation);

    /// <summary>The channels that the station is believed to have free.</summary>
    ChannelSet FreeAt(int station);

    ChannelSet ChannelsOf(int station);
}
