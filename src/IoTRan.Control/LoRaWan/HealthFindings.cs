using IoTRan.Api.V1;
using static IoTRan.Control.LoRaWan.HealthWords;
using static IoTRan.Radio.Words;

namespace IoTRan.Control.LoRaWan;

/// <summary>Finds what to look at first, and marks the devices that it names.</summary>
internal sealed class HealthFindings(DeviceAnalysis[] devices, GatewayTally[] gateways, Period? period)
{
    private const int MostExamples = 10;
    private const double PoorDelivery = 0.9;
    private const double WeakMarginDb = 5;
    private const int FewestResets = 3;
    private const int SilentAfterGaps = 5;

    // Fewer frames than this, missing in one stretch, may be chance.
    private const int FewestMissed = 20;

    // One device's bad spell is no outage of the network.
    private const int FewestDevicesInOutage = 3;

    public IEnumerable<HealthFinding> All()
    {
        (FindingKind Kind, IEnumerable<Case> Cases)[] found =
        [
            (FindingKind.Outage, Outages()),
            (FindingKind.SilentGateway, gateways.Select(SilentGateway).OfType<Case>()),
            (FindingKind.SilentDevice, Among(SilentDevice)),
            (FindingKind.DutyCycle, Among(OverDutyCycle)),
            (FindingKind.DwellTime, Among(OverDwellTime)),
            (FindingKind.WeakLink, Among(device => IsWeak(device.Health) ? Losing(device) : null)),
            (FindingKind.Loss, Among(device => IsWeak(device.Health) ? null : Losing(device))),
            (FindingKind.Resets, Among(Resetting)),
            (FindingKind.SpareMargin, Among(WithSpareMargin)),
        ];
        return found.Select(each => Summed(each.Kind, [.. each.Cases])).Where(finding => finding.Count > 0);
    }

    private static HealthFinding Summed(FindingKind kind, Case[] cases)
    {
        foreach (Case each in cases)
        {
            each.Device?.Findings.Add(kind.Name);
        }

        return new HealthFinding
        {
            Kind = kind.Name,
            Count = (uint)cases.Length,
            Summary = $"{Count(cases.Length, kind.Noun)} {kind.Summary}.",
            Advice = kind.Advice,
            Examples = { cases.OrderByDescending(each => each.Weight).Take(MostExamples).Select(each => each.Text) },
        };
    }

    private IEnumerable<Case> Among(Func<DeviceAnalysis, Case?> judge) =>
        from device in devices
        let found = judge(device)
        where found is not null
        select found with { Text = $"{device.Health.Id}: {found.Text}", Device = device.Health };

    private IEnumerable<Case> Outages()
    {
        if (period is null || devices.Count(device => device.Lost > 0) < FewestDevicesInOutage)
        {
            yield break;
        }

        static double Delivery(DeliveryStep step) => (double)step.FramesReceived / step.FramesExpected;
        double usual = period.Steps.Select(Delivery).Where(double.IsFinite).OrderDescending()
            .ElementAtOrDefault(period.Steps.Count(step => step.FramesExpected > 0) / 10);
        for (int first = 0; first < period.Steps.Length; first++)
        {
            DeliveryStep[] steps = [.. period.Steps.Skip(first).TakeWhile(step => Delivery(step) < usual / 2)];
            long expected = steps.Sum(step => (long)step.FramesExpected);
            long lost = expected - steps.Sum(step => (long)step.FramesReceived);
            first += steps.Length;
            if (lost >= FewestMissed)
            {
                string span = $"{Minute(steps[0].StartUnixMs)} to {Minute(steps[^1].StartUnixMs + period.StepMs)}";
                yield return new Case(lost, $"{span}: {lost} of {expected} frames lost");
            }
        }
    }

    private Case? SilentGateway(GatewayTally gateway)
    {
        if (period is null || gateway.Frames.Received < FewestMissed || gateway.LastMs <= gateway.FirstMs)
        {
            return null;
        }

        long silentMs = period.EndMs - gateway.LastMs;
        double missed = (double)gateway.Frames.Received * silentMs / (gateway.LastMs - gateway.FirstMs);
        return silentMs < Period.HourMs || missed < FewestMissed
            ? null
            : new Case(
                missed, $"{gateway.Id}: nothing since {Minute(gateway.LastMs)}, after {gateway.Frames.Received} frames");
    }

    private Case? SilentDevice(DeviceAnalysis device)
    {
        long? silentMs = period?.EndMs - device.Health.LastUnixMs;
        return device.UsualGapMs is { } gapMs && silentMs > Math.Max(Period.HourMs, SilentAfterGaps * gapMs)
            ? new Case(
                silentMs.Value,
                $"nothing since {Minute(device.Health.LastUnixMs)}, and its usual gap is up to {Duration(gapMs)}")
            : null;
    }

    private static Case? OverDutyCycle(DeviceAnalysis device)
    {
        DeviceHealth health = device.Health;
        string withLost = health.DutyCycleWithLost > health.DutyCycle
            ? $" ({Percent(health.DutyCycleWithLost)} with its lost frames)"
            : "";
        return health.HasDutyCycleLimit && health.DutyCycleWithLost > health.DutyCycleLimit
            ? new Case(
                health.DutyCycleWithLost / health.DutyCycleLimit,
                $"{Percent(health.DutyCycle)} of its busiest hour{withLost}, "
                + $"where {Percent(health.DutyCycleLimit)} is allowed")
            : null;
    }

    private static Case? OverDwellTime(DeviceAnalysis device) =>
        device.Health.FramesOverDwellTime is > 0 and ulong frames
            ? new Case(frames, $"{Count((long)frames, "frame")} longer than {1000 * Region.Us915.DwellTimeS} ms")
            : null;

    private static bool IsWeak(DeviceHealth health) => health is { HasLowMarginDb: true, LowMarginDb: < WeakMarginDb };

    // By the top of the interval, so that a few frames with bad luck name nobody.
    private static Case? Losing(DeviceAnalysis device)
    {
        DeviceHealth health = device.Health;
        if (health.Delivery.High >= PoorDelivery)
        {
            return null;
        }

        string rate = health.HasSpreadingFactor ? $" on SF{health.SpreadingFactor}" : "";
        string margin = health.HasLowMarginDb ? $"; its weaker frames had {health.LowMarginDb:0.0} dB of margin" : "";
        return new Case(device.Lost, $"{device.Lost} of {health.FramesExpected} frames lost{rate}{margin}");
    }

    private static Case? Resetting(DeviceAnalysis device) => device.Health switch
    {
        { CounterResets: < FewestResets } => null,
        var health when health.CounterResets + 1 == health.FramesReceived =>
            new Case(health.CounterResets, "its counter never rises, so its delivery is not known"),
        var health =>
            new Case(health.CounterResets, $"{health.CounterResets} resets in {health.FramesReceived} frames"),
    };

    private static Case? WithSpareMargin(DeviceAnalysis device) => device.Advice is { } advice
        ? new Case(
            advice.SavedShare * device.Health.AirtimeS,
            $"{advice.MarginDb:0} dB of margin on SF{device.Health.SpreadingFactor}"
            + (advice.UsesAdr ? " with ADR on; " : "; ")
            + $"SF{advice.SpreadingFactor} would save {100 * advice.SavedShare:0}% of its airtime")
        : null;

    private sealed record Case(double Weight, string Text, DeviceHealth? Device = null);
}
