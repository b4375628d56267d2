namespace IoTRan.Access.Live;

/// <summary>
/// Learns how many preambles keep a station's collisions within its target. It goes by how many devices wake at once, and
/// not by the collisions that the plan and the grants leave, so the demand and the channels granted do not chase one another.
/// </summary>
/// <param name="known">What the station was planning for before a restart, if it was.</param>
public sealed class ChannelNeed(int? known)
{
    // Smaller changes are mostly noise, and each would move devices.
    private const double WorthRaising = 1.1;
    private const double WorthLowering = 0.75;

    // Shorter epochs are taken together. A few slots show only chance, and the need would follow every burst up and down.
    private const int LeastEpochSlots = 200;

    private (double Packets, double Meetings) _lastEpoch;
    private (double Packets, double Meetings) _thisEpoch;
    private long _slotsInEpoch;
    private long _slotsInLastEpoch;
    private bool _isCensored;
    private double _unheard;

    /// <summary>Null until a device has been active.</summary>
    public int? Channels { get; private set; } = known;

    /// <summary>
    /// The fewest preambles on which so many devices, shared out evenly and blindly, lose no more than the target. A plan that
    /// knows who wakes with whom loses less.
    /// </summary>
    /// <param name="companions">How many others are active with a packet, on average.</param>
    /// <param name="devices">How many there are.</param>
    /// <param name="target">The share of packets that may collide.</param>
    public static int For(double companions, double devices, double target) => companions <= 0 || devices <= 1
        ? 1
        : (int)Math.Ceiling(1 / ((-Math.Log(1 - target) / companions) + (1 / devices)));

    /// <summary>A fixed number of preambles gains nothing from a second channel.</summary>
    public static int? Under(int? fixedPreambles, int? learned) => fixedPreambles is null || learned is null ? learned : 1;

    public void Add(ActivityWindow window, double[] activeBySlot, double barring)
    {
        // Each sender stands for so many active devices, and is no companion of its own.
        double perSender = window.IsCensored ? 1 / barring : 1;
        _slotsInEpoch += window.Slots;
        _thisEpoch.Packets += activeBySlot.Sum();
        _thisEpoch.Meetings += activeBySlot.Sum(active => active * Math.Max(0, active - perSender));
        _isCensored = window.IsCensored;
        _unheard = activeBySlot.Sum() - window.Heard.Sum(slot => (double)slot.Length);
    }

    /// <summary>The need rises at once, but falls only as an epoch ends, and then on the evidence of two.</summary>
    public void Review(LoopOptions options, int knownDevices, bool endsEpoch)
    {
        endsEpoch &= _slotsInEpoch >= LeastEpochSlots;
        double packets = _lastEpoch.Packets + _thisEpoch.Packets;
        double companions = packets > 0 ? (_lastEpoch.Meetings + _thisEpoch.Meetings) / packets : 0;

        // A receiver that reads the strongest of a collision sees none, so a full preamble would pass for one in no
        // need. Devices meet at least as often as chance has it.
        double byChance = _isCensored && packets > 1 ? (packets - 1) / (_slotsInLastEpoch + _slotsInEpoch) : 0;
        companions = Math.Max(companions, byChance);

        // Any packet that was not heard may be from a device that has never been.
        int needed = Math.Min(options.MostChannels, For(companions, knownDevices + _unheard, options.CollisionTarget));
        bool rises = needed > WorthRaising * Channels || needed == options.MostChannels;
        bool falls = endsEpoch && needed < WorthLowering * Channels;
        if (Channels is null ? packets > 0 : rises || falls || Channels > options.MostChannels)
        {
            Channels = needed;
        }

        if (endsEpoch)
        {
            _slotsInLastEpoch = _slotsInEpoch;
            (_lastEpoch, _thisEpoch, _slotsInEpoch) = (_thisEpoch, default, 0);
        }
    }
}
