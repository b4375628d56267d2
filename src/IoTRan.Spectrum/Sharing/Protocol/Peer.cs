using IoTRan.Radio;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What a station knows of one neighbour, and has waiting for it.</summary>
public sealed class Peer(string id)
{
    public string Id => id;

    /// <summary>Its newest, or null before the first.</summary>
    public SharingMessage? Said { get; set; }

    public SharingState? State => Said?.State;

    public long SaidAtMs { get; set; }

    /// <summary>Its planned channels, as places in the band.</summary>
    public int[] Places { get; set; } = [];

    /// <summary>Likewise those that it is on.</summary>
    public int[] PlacesInUse { get; set; } = [];

    /// <summary>How strongly this station hears it, if it does.</summary>
    public double? OwnDbm { get; set; }

    /// <summary>From positions.</summary>
    public double? EstimateDbm { get; set; }

    /// <summary>Neither hears the other, but this station's close neighbours hear it.</summary>
    public bool IsHidden { get; set; }

    /// <summary>The level of the link, or null if there is none.</summary>
    public double? Dbm { get; set; }

    /// <summary>The link does not rest on its word against this station's own. Only then is its news a reason to move.</summary>
    public bool IsConfirmed { get; set; }

    /// <summary>The load at this station for each unit of its airtime.</summary>
    public double Coupling { get; set; }

    /// <summary>The term and number of its last news that was taken up.</summary>
    public Stamp HandledNews { get; set; }

    /// <summary>Its planned channels when this station's own were last searched.</summary>
    public ChannelSet? Searched { get; set; }

    /// <summary>The last that it was sent.</summary>
    public SharingMessage? Told { get; set; }

    public bool IsOwedState { get; set; }

    public Stamp? Invitation { get; set; }

    public TurnAnswer? Answer { get; set; }

    public TurnOutcome? Outcome { get; set; }
}
