using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>What one line of the feed reports. Whether that suits the network is for the controller to say.</summary>
/// <param name="Reports">In the order in which to send them.</param>
public sealed record FeedLine(params IReadOnlyList<Report> Reports)
{
    public static FeedLine Empty { get; } = new();

    /// <summary>Empty unless the line is one station's.</summary>
    public string Station { get; init; } = "";

    /// <summary>When it was recorded, if the line says.</summary>
    public long? UnixMs { get; init; }

    /// <summary>The number of a request to say when all before it has been acted on.</summary>
    public uint? Settle { get; init; }

    /// <summary>The station's decision that its radio has put in force. Only a radio behind a broker says so.</summary>
    public Stamp? Confirmed { get; init; }

    /// <summary>Likewise for the orders of a node of the uplink. The server's id is empty.</summary>
    public (string Node, ulong Version)? ConfirmedOrders { get; init; }
}
