namespace IoTRan.Adapters.Hosting;

/// <summary>What the user asked of an adapter's host.</summary>
public sealed record AdapterSettings(IReadOnlyList<Uri> Servers, string Network)
{
    public const double UsualScanMinutes = 60;

    /// <summary>The channels of a network that the host has to create. Empty for the usual ones.</summary>
    public IReadOnlyList<uint> Allowed { get; init; } = [];

    /// <summary>Zero for no scans.</summary>
    public TimeSpan ScanEvery { get; init; } = TimeSpan.FromMinutes(UsualScanMinutes);
}
