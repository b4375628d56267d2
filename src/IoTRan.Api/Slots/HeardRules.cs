using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Api;

/// <summary>What a list of heard devices must be like. The agent and the silo both check it.</summary>
public static class HeardRules
{
    public const int MostDevices = 20_000;
    public const int MostPerStream = 2_000_000;
    public const double LowestGainDb = Limits.LowestGainDb;

    private const double MostFrames = 1e12;

    private static readonly string LevelRange = $"from {Limits.LowestLevelDbm} to {Limits.HighestLevelDbm}";

    /// <summary>The first thing that is wrong, or null.</summary>
    public static string? FaultOf(Heard heard)
    {
        if (heard.Devices.Count > MostDevices)
        {
            return $"heard: {heard.Devices.Count} devices are too many. List the strongest {MostDevices}.";
        }

        var listed = new HashSet<string>(heard.Devices.Count);
        foreach ((int index, HeardDevice entry) in heard.Devices.Index())
        {
            if (DeviceIds.FaultOf(entry.Device) is { } badId)
            {
                return $"heard[{index}].device: {badId}";
            }

            if (!listed.Add(entry.Device))
            {
                return $"heard[{index}].device: {UserText.Quote(entry.Device)} is listed twice. Give one gain for it.";
            }

            if (!entry.HasGainDb || entry.GainDb is not (>= LowestGainDb and <= 0))
            {
                string problem = entry.HasGainDb ? $"{entry.GainDb} is no path gain" : "missing";
                return $"heard[{index}].gain_db: {problem}. Give a number from {LowestGainDb} to 0.";
            }

            if (entry.Measured is { } measured && FaultOf(measured) is { } fault)
            {
                return $"heard[{index}].measured.{fault}";
            }
        }

        return null;
    }

    private static string? FaultOf(Measured measured) => measured switch
    {
        { SpreadDb: not (>= 0 and <= LinkStatistics.MostSpreadDb) } =>
            $"spread_db: {measured.SpreadDb} will not do. Give a number from 0 to {LinkStatistics.MostSpreadDb}.",
        { FramesSent: not (> 0 and <= MostFrames) } =>
            $"frames_sent: {measured.FramesSent} will not do. Give a number above 0, up to {MostFrames:0}.",
        _ when !(measured.FramesReceived > 0 && measured.FramesReceived <= measured.FramesSent) =>
            $"frames_received: {measured.FramesReceived} will not do. Give a number above 0, up to frames_sent.",
        { HasTxPowerDbm: false } or { TxPowerDbm: not (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm) } =>
            $"tx_power_dbm: give what the frames were sent with, {LevelRange}.",
        { SensitivityDbm: not (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm) } =>
            $"sensitivity_dbm: {measured.SensitivityDbm} will not do. Give a number {LevelRange}.",
        _ => null,
    };
}
