namespace IoTRan.Access.Live;

/// <summary>What a station tells <see cref="DeviceOwners"/>.</summary>
/// <param name="Station">Its id.</param>
/// <param name="KnownVersion">That of the last answer.</param>
public sealed record OwnerReport(string Station, Guid KnownVersion)
{
    /// <summary>False for a look by an operator, which is no sign of life.</summary>
    public bool IsConnected { get; init; }

    /// <summary>The radio has been sent a table that names only the devices of the known version.</summary>
    public bool IsRadioTold { get; init; }

    /// <summary>The network is not live, so no device changes its station.</summary>
    public bool IsHeldBack { get; init; }

    /// <summary>More of its activity is waiting than it has room for.</summary>
    public bool IsBehind { get; init; }

    /// <summary>In how many slots each device was heard. Null if the station has no new activity to report.</summary>
    public Dictionary<string, int>? Wakes { get; init; }

    /// <inheritdoc cref="CellBalance.Load"/>
    public double? Load { get; init; }

    /// <summary>Its own devices that it has forgotten.</summary>
    public string[] Forgotten { get; init; } = [];

    /// <summary>Its plan is not being kept up to date. So the network's status need not ask every station.</summary>
    public bool IsFailing { get; init; }
}

/// <param name="Version">Changes whenever the station's devices do.</param>
/// <param name="Devices">All that the station owns. Null if the version is the one that it knew.</param>
/// <param name="IsHandingOver">A device is on its way to or from the station, which should soon report again.</param>
public sealed record OwnerAnswer(Guid Version, string[]? Devices, bool IsHandingOver)
{
    /// <summary>The mean of its neighbours' loads, if the network balances its cells.</summary>
    public double? NearbyLoad { get; init; }
}
