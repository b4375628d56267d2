namespace IoTRan.Formats;

/// <summary>The ways in which a file can say what is heard.</summary>
public enum SignalFormat
{
    Gains,
    Long,
    Wide,
    Powder,
    Lorawan,
}

/// <summary>What a user has said about a table of signal strengths.</summary>
public sealed record SignalSettings
{
    /// <summary>Values that mean "not heard" although they could be readings. Null has them looked for.</summary>
    public IReadOnlyList<double>? NotHeard { get; init; }

    public IdPatterns Stations { get; init; } = IdPatterns.All;

    /// <summary>What the table would otherwise be taken to call devices are the stations.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>Stations hear each other. So one id may send and receive, and one that hears nothing is a station too.</summary>
    public bool AreLinks { get; init; }

    /// <summary>Stands in where the table gives no transmit power.</summary>
    public double AssumedPowerDbm { get; init; }

    /// <summary>An RSSI that comes with an SNR has the noise taken out.</summary>
    public bool SubtractsNoise { get; init; } = true;
}
