namespace IoTRan.Formats;

/// <summary>One uplink, put together from all the messages that tell of it.</summary>
public sealed class Transmission(LoRaUplink first)
{
    // A server stamps each of its events once. Gateways' clocks differ, and backhauls and retries delay copies.
    private static readonly TimeSpan ServerSkew = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LatestCopy = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LatestCopyOfAFirstFrame = TimeSpan.FromMinutes(1);

    private readonly List<(string Gateway, bool InFrame)> _toldBy = [];

    /// <summary>The server's account of it if there is one, without the receptions.</summary>
    public LoRaUplink Uplink { get; private set; } = first with { Receptions = [], Unused = [] };

    /// <summary>Each station's strongest reception.</summary>
    public Dictionary<string, Reception> ByStation { get; } = [];

    /// <summary>Its frame's number in a <see cref="FrameLog"/>, so that later messages can add to that.</summary>
    internal long? LoggedAs { get; set; }

    /// <summary>What it holds, in receptions.</summary>
    public int Size => _toldBy.Count;

    /// <summary>
    /// Whether nothing but the time could tell the message from this uplink. Address and counter must match.
    /// </summary>
    public bool HasContentOf(LoRaUplink message)
    {
        bool isSamePayload =
            (Uplink.PayloadDigest ?? message.PayloadDigest) == (message.PayloadDigest ?? Uplink.PayloadDigest);
        return (Uplink.IsFrame, message.IsFrame) switch
        {
            (false, false) => (Uplink.Device, Uplink.Counter) == (message.Device, message.Counter) && isSamePayload,
            (true, true) => isSamePayload,
            _ => true,
        };
    }

    public bool IsAtTimeOf(LoRaUplink message) =>
        !(Apart(message) >= (MayBeRestart(message) ? ServerSkew : LatestCopy));

    /// <summary>
    /// A gateway tells of an uplink once. So what comes only from others is a copy, whatever their clocks say.
    /// </summary>
    public bool LacksGatewaysOf(LoRaUplink message) => message.Receptions.Count > 0
        && !SourcesOf(message).Intersect(_toldBy).Any()
        && !(MayBeRestart(message) && Apart(message) >= LatestCopyOfAFirstFrame);

    /// <exception cref="BadLineException">Too many gateways have told of it.</exception>
    public void Add(LoRaUplink message)
    {
        (string, bool)[] sources = [.. SourcesOf(message).Except(_toldBy)];
        if (_toldBy.Count(source => source.InFrame == message.IsFrame) + sources.Length > ReceptionParser.MostPerUplink)
        {
            throw new BadLineException($"more than {ReceptionParser.MostPerUplink} gateways tell of this uplink.");
        }

        _toldBy.AddRange(sources);
        bool usesAdr = Uplink.UsesAdr || message.UsesAdr;
        if (Uplink.IsFrame && !message.IsFrame)
        {
            Uplink =
                message with { Receptions = [], Unused = [], Time = message.Time ?? Uplink.Time, UsesAdr = usesAdr };
        }
        else if (usesAdr != Uplink.UsesAdr || Uplink.Time is null)
        {
            Uplink = Uplink with { Time = Uplink.Time ?? message.Time, UsesAdr = usesAdr };
        }
    }

    private static IEnumerable<(string, bool)> SourcesOf(LoRaUplink message) =>
        message.Receptions.Select(reception => (reception.Gateway, message.IsFrame));

    // A device that restarts sends its first counter again, and an export may have no counters at all.
    private bool MayBeRestart(LoRaUplink message) => !Uplink.IsFrame && !message.IsFrame && message.Counter <= 1;

    private TimeSpan? Apart(LoRaUplink message) => (Uplink.Time - message.Time)?.Duration();
}
