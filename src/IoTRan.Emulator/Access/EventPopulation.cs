using IoTRan.Api.V1;

namespace IoTRan.Emulator.Access;

public enum TrafficKind
{
    /// <summary>Alarms, and about as many packets again from devices that wake alone, which no plan can keep apart.</summary>
    Mixed,
    Alarm,
    Group,
    Storm,
}

/// <summary>What a station learns of a device that was active and did not get through.</summary>
public enum ActivityDetail
{
    /// <summary>Nothing, but it can count the preambles on which devices collided.</summary>
    Censored,

    /// <summary>The slot in which the packet arose, which it names if a later try gets through.</summary>
    Retried,

    /// <summary>The slot, always. No real station knows as much.</summary>
    Complete,
}

/// <summary>Devices that wake at random, and contend for their station's preambles.</summary>
public sealed record EventPopulation(int Devices)
{
    /// <summary>At the usual round, one every 20 ms.</summary>
    public const int UsualSlotsPerRound = 5;

    // As in a network with the usual settings. Our epochs are shorter, so that a short run sees a plan.
    private const double HalfLifeSlots = 4000;

    public TrafficKind Traffic { get; init; }

    /// <summary>Scales how often they wake.</summary>
    public double Load { get; init; } = 1;

    public ActivityDetail Activity { get; init; }

    /// <summary>Tries after the first. IEEE 802.15.4 makes three.</summary>
    public int Retries { get; init; } = 3;

    /// <summary>Whether the strongest of several packets on one preamble can be read.</summary>
    public bool HasCapture { get; init; } = true;

    /// <summary>Codes that share whatever channels a station holds. Null gives it one preamble on each channel.</summary>
    public int? Preambles { get; init; }

    /// <summary>The most that a station receives at once. The baseline always takes so many.</summary>
    public int MostChannels { get; init; } = 64;

    public int SlotsPerRound { get; init; } = UsualSlotsPerRound;

    public int EpochSlots { get; init; } = 400;

    public double GroupChance { get; init; } = 0.05;

    public int? RelocateAfterEpochs { get; init; }

    /// <summary>How far the controller may shift the edges of cells, where it balances them.</summary>
    public double MostCellOffsetDb { get; init; } = 6;

    public string Summary => $"{Devices} event-driven devices under {Traffic.ToString().ToLowerInvariant()} traffic";

    /// <param name="selfChosen">How many channels a station takes if it picks its own, unknown to the controller.</param>
    public AccessSettings ToSettings(int? selfChosen)
    {
        var settings = new AccessSettings
        {
            EpochSlots = (uint)EpochSlots,
            HalfLifeEpochs = Math.Clamp(HalfLifeSlots / EpochSlots, 1, 1000),
            MaxChannels = (uint)MostChannels,
        };
        int? fixedPreambles = Preambles ?? (selfChosen is { } channels ? Math.Clamp(channels, 1, MostChannels) : null);
        if (fixedPreambles is not null)
        {
            settings.Channels = (uint)fixedPreambles;
        }

        return settings;
    }
}
