namespace IoTRan.Emulator.Access;

/// <summary>What became of a packet on its way to the station, or else of its last try.</summary>
public enum PacketOutcome
{
    Decoded,
    NoChannel,
    Barred,
    Collided,

    /// <summary>Alone on its preamble, but too faint beside the noise, incumbents and other cells.</summary>
    Drowned,
}

/// <summary>What became of one contender's event-driven packets.</summary>
public sealed class AccessTally(int devices)
{
    private readonly long[] _byOutcome = new long[Enum.GetValues<PacketOutcome>().Length];

    /// <summary>By device.</summary>
    public long[] Offered { get; } = new long[devices];

    /// <summary>By device.</summary>
    public long[] Decoded { get; } = new long[devices];

    /// <summary>By device.</summary>
    public double[] EnergyMj { get; } = new double[devices];

    public long Slots { get; set; }

    public long Tries { get; set; }

    /// <summary>Times that a device was told to leave its preamble for another.</summary>
    public long Moves { get; set; }

    /// <summary>Times that a device left its station for another.</summary>
    public long Reselections { get; set; }

    public long this[PacketOutcome outcome] => _byOutcome[(int)outcome];

    public void Count(int device, PacketOutcome outcome)
    {
        Offered[device]++;
        Decoded[device] += outcome == PacketOutcome.Decoded ? 1 : 0;
        _byOutcome[(int)outcome]++;
    }
}
