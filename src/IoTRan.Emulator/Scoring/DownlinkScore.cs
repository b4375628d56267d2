namespace IoTRan.Emulator.Scoring;

/// <summary>What it cost to tell the devices what to do.</summary>
/// <param name="Orders">To single devices: a new preamble or slot.</param>
/// <param name="Lost">Those of them that never arrived.</param>
/// <param name="Airtime">The share of the stations' room for orders that they and the broadcasts took.</param>
public sealed record DownlinkScore(long Orders, long Lost, double? Airtime);
