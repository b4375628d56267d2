namespace IoTRan.Grains.Coordination;

/// <summary>Reports that were not used: refused ones by cause, and measurements that a newer one replaced.</summary>
internal sealed record ReportLosses(Dictionary<string, long> Refused, long Dropped);
