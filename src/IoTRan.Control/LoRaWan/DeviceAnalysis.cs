using IoTRan.Api.V1;
using MathNet.Numerics.Statistics;

namespace IoTRan.Control.LoRaWan;

/// <summary>One device's figures, and what else the findings need of it.</summary>
/// <param name="Health">As the report lists it.</param>
/// <param name="Advice">Null if no faster rate is advised.</param>
/// <param name="UsualGapMs">Nine in ten gaps between its frames were shorter. Null with too few.</param>
internal sealed record DeviceAnalysis(DeviceHealth Health, RateAdvice? Advice, double? UsualGapMs)
{
    private const int FewestGaps = 4;

    public ulong Lost => Health.FramesExpected - Health.FramesReceived;

    public static DeviceAnalysis Of(string id, FrameSequence sequence, RegionChoice regions)
    {
        // A device may have been there for only a part of the period, so its batches follow its own frames.
        var tally = new FrameTally();
        long before = 0;
        foreach (SentFrames sent in sequence.Sent)
        {
            tally.Add((int)(before * BatchMean.Batches / sequence.Expected), sent);
            before += sent.Count;
        }

        bool IsOverDwellTime(Frame frame) =>
            frame.Rate?.BandwidthKhz == DataRate.UsualBandwidthKhz && frame.AirtimeS > regions.Of(frame)?.DwellTimeS;

        var health = new DeviceHealth
        {
            Id = id,
            FramesExpected = tally.Expected,
            FramesReceived = tally.Received,
            Delivery = tally.Delivery.ToShare(),
            CounterResets = (uint)sequence.Resets,
            CounterRollovers = (uint)sequence.Rollovers,
            MarginDb = tally.MarginDb.ToMean(),
            AirtimeS = tally.AirtimeS,
            FramesOverDwellTime = (ulong)sequence.Received.Count(IsOverDwellTime),
        };
        RateAdvice? advice = RateAdvice.For(sequence);
        AddLink(health, sequence.Received, advice);
        AddDutyCycle(health, DutyCycle.Of(sequence, regions));

        long[] timesMs = [.. sequence.Received.Select(frame => frame.UnixMs).Where(unixMs => unixMs > 0).Order()];
        if (timesMs is [.., var lastMs])
        {
            health.LastUnixMs = lastMs;
        }

        IEnumerable<double> gapsMs = timesMs.Zip(timesMs.Skip(1), (one, next) => (double)(next - one));
        return new DeviceAnalysis(health, advice, timesMs.Length > FewestGaps ? gapsMs.Quantile(0.9) : null);
    }

    private static void AddLink(DeviceHealth health, List<Frame> received, RateAdvice? advice)
    {
        if (received[^1].Rate is { } rate)
        {
            health.SpreadingFactor = rate.SpreadingFactor;
        }

        if (advice is not null)
        {
            health.AdvisedSpreadingFactor = (uint)advice.SpreadingFactor;
        }

        if (health.MarginDb is not null)
        {
            IEnumerable<double> marginsDb = received.Select(frame => frame.MarginDb).Where(double.IsFinite);
            health.LowMarginDb = Math.Round(marginsDb.Quantile(0.1), 2);
        }
    }

    private static void AddDutyCycle(DeviceHealth health, DutyCycle? dutyCycle)
    {
        if (dutyCycle is not null)
        {
            (health.DutyCycle, health.DutyCycleWithLost) = (dutyCycle.Received, dutyCycle.WithLost);
        }

        if (dutyCycle?.Limit is { } limit)
        {
            health.DutyCycleLimit = limit;
        }
    }
}
