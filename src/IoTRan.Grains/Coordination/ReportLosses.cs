namespace IoTRan.Grains.Coordination;

/// <summary>Reports that were not used: refused ones by cause, and measurements that a newer one replaced.</summary>
public sealed record ReportLosses(Dictionary<string, long> Refused, long Dropped);
