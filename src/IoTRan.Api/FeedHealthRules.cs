using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>What a feed's LoRaWAN health must have, for those who show it.</summary>
public static class FeedHealthRules
{
    /// <summary>Null if it can be used.</summary>
    public static string? FaultOf(FeedHealth feed)
    {
        if (feed.Health is not { } health
            || health.Devices.Any(each => each.Delivery is null) || health.Gateways.Any(each => each.Delivery is null))
        {
            return "lorawan: it needs its health, with a delivery for each device and gateway";
        }

        string[] devices = [.. health.Devices.Select(each => each.Id)];
        string[] gateways = [.. health.Gateways.Select(each => each.Id)];
        static bool AreIds(string[] ids) =>
            ids.All(StationValidator.IsUsableId) && ids.Distinct().Count() == ids.Length;
        long lastMs = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();
        long[] timesMs = [health.FirstUnixMs, health.LastUnixMs, .. health.Devices.Select(each => each.LastUnixMs)];
        return !AreIds(devices) || !AreIds(gateways) ? "lorawan: a device or gateway has a bad id, or is listed twice"
            : timesMs.Any(unixMs => unixMs < 0 || unixMs > lastMs) ? "lorawan: a time is out of range"
            : null;
    }
}
