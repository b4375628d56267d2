using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Lorawan;

/// <summary>What one feed makes of its LoRaWAN uplinks.</summary>
public sealed partial class FeedDetails
{
    [Parameter]
    [EditorRequired]
    public string Input { get; set; }

    [Parameter]
    [EditorRequired]
    public LorawanHealth Health { get; set; }

    [Inject]
    private Viewer Viewer { get; set; } = null!;

    private static string Frames(ulong received, ulong expected) => $"{Number(received)} of {Number(expected)}";

    private static string Margin(Estimate? margin) => WithUnit(margin?.Value, "dB");

    private static string Share(Estimate? share) => share is { HasLow: true }
        ? $"{Percent(share.Value)} ({Number(100 * share.Low)} to {Percent(share.High)})"
        : Percent(share?.Value);

    private static Row RowOf(SpreadingFactorHealth rate)
    {
        string name = rate.HasSpreadingFactor ? $"{rate.SpreadingFactor}" : "none";
        string frames = Frames(rate.FramesReceived, rate.FramesExpected);
        return new(name, [name, frames, Share(rate.Delivery), Margin(rate.MarginDb), Age(1000 * rate.AirtimeS)]);
    }

    private static Row RowOf(GatewayHealth gateway) => new(
        gateway.Id,
        [
            gateway.Id, Frames(gateway.FramesReceived, gateway.FramesExpected), Number(gateway.FramesAlone),
            Count(gateway.BestForDevices, "device"), Share(gateway.BestForDelivery), Margin(gateway.MarginDb),
        ]);

    private static Row RowOf(DeviceHealth device)
    {
        string limit = device.HasDutyCycleLimit ? $" of {Percent(device.DutyCycleLimit)}" : "";
        return new Row(
            device.Id,
            [
                device.Id, Frames(device.FramesReceived, device.FramesExpected), Share(device.Delivery),
                Number(device.CounterResets), Number(Given(device.HasSpreadingFactor, device.SpreadingFactor)),
                Margin(device.MarginDb), Age(1000 * device.AirtimeS),
                device.HasDutyCycleWithLost ? $"{100 * device.DutyCycleWithLost:0.000}%{limit}" : Dash,
            ])
        { Tone = device.Findings.Count > 0 ? Tone.Warning : Tone.Plain };
    }

    private Tile[] TilesOf(LorawanHealth health)
    {
        string since = health.HasFirstUnixMs ? $" since {Viewer.DateAndTime(health.FirstUnixMs)}" : "";
        return
        [
            new("Feed", Input, string.Join(", ", health.Regions)),
            new(
                "Delivery",
                Percent(health.Delivery?.Value),
                $"{Frames(health.FramesReceived, health.FramesExpected)} frames{since}"),
            new("Mean SNR margin", Margin(health.MarginDb), $"{Age(1000 * health.AirtimeS)} on the air"),
            new("Devices", Number(health.DeviceCount), $"at {Count(health.GatewayCount, "gateway")}"),
        ];
    }

    private Curve CurveOf(string name, Func<DeliveryStep, double?> frames) => Curve.Of(
        name, Health.Timeline, step =>
            TimeSpan.FromMilliseconds(step.StartUnixMs - Health.LastUnixMs).TotalHours, frames);
}
