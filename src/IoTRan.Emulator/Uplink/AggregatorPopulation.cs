using System.Globalization;
using System.Numerics.Tensors;
using IoTRan.Api.V1;
using IoTRan.Uplink.Model;

namespace IoTRan.Emulator.Uplink;

/// <summary>Aggregators and their server, as an operator would declare them. Only reports show what they really get.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Load">Their usual traffic, as a share of what the subcarriers carry.</param>
public sealed record AggregatorPopulation(int Count, double Load = AggregatorPopulation.UsualLoad)
{
    public const double UsualLoad = 0.8;

    /// <summary>
    /// An uplink for event-driven devices is built to run at the usual load when the air is full. Slotted ALOHA on 64
    /// preambles carries 64 / e packets a slot, which is 2.3 times the usual traffic.
    /// </summary>
    public const double UsualLoadWithDevices = 0.35;

    private const double SubcarrierHz = 15e3;
    private const double MeanSnr = 10;
    private const int SubcarriersEach = 10;
    private const double ServerLoad = 0.7;
    private const int BitsPerByte = 8;

    // In the order of PacketKind. Every packet that a device sends has the same size.
    private static readonly Traffic FromDevices = new(
        [
            new TrafficClass("alarm", PacketBits: 800, SteepnessPerS: 100, NeedS: 0.05, Weight: 1),
            new TrafficClass("periodic", PacketBits: 800, SteepnessPerS: 50, NeedS: 0.1, Weight: 0.6),
            new TrafficClass("report", PacketBits: 800, SteepnessPerS: 5, NeedS: 1, Weight: 0.3),
        ],
        ServiceKind.Deterministic);

    private static readonly Traffic OfTheirOwn = new(
        [
            new TrafficClass("alarm", PacketBits: 800, SteepnessPerS: 100, NeedS: 0.05, Weight: 1),
            new TrafficClass("reading", PacketBits: 4000, SteepnessPerS: 10, NeedS: 0.4, Weight: 0.6),
            new TrafficClass("bulk", PacketBits: 16_000, SteepnessPerS: 1, NeedS: 5, Weight: 0.3),
        ],
        ServiceKind.Exponential);

    // Of the bits in their own traffic, by class.
    private static readonly double[] BitShares = [0.1, 0.4, 0.5];

    public string Summary => $"{Count} aggregators";

    /// <summary>Shannon's rate, for a channel with this gain over the mean.</summary>
    public static double SubcarrierBps(double gain) => SubcarrierHz * Math.Log2(1 + (gain * MeanSnr));

    public static int AggregatorOf(int station, int aggregators) => station % aggregators;

    public static Dictionary<string, double> ByName(Traffic traffic, double[] arrivalsPerS) =>
        traffic.Classes.Select(each => each.Name).Zip(arrivalsPerS).ToDictionary();

    public static UplinkSettings ToSettings(UplinkProblem declared)
    {
        static UplinkClass ToClass(TrafficClass each) => new()
        {
            Name = each.Name,
            PacketBytes = each.PacketBits / BitsPerByte,
            A = each.SteepnessPerS,
            B = each.NeedS,
            Beta = each.Weight,
        };
        UplinkAggregator ToAggregator(Aggregator each) => new()
        {
            Id = each.Id,
            SubcarrierBps = each.SubcarrierBps!.Value,
            Arrivals = { ByName(declared.Traffic, each.ArrivalsPerS) },
        };
        return new UplinkSettings
        {
            Classes = { declared.Traffic.Classes.Select(ToClass) },
            Service = declared.Traffic.Service.ToString().ToLowerInvariant(),
            Server = new UplinkServer { RateBps = declared.ServerBps },
            Subcarriers = (uint)declared.Subcarriers,
            Aggregators = { declared.Aggregators.Select(ToAggregator) },
        };
    }

    /// <summary>For a world with no devices, in which all have the same traffic of their own.</summary>
    public UplinkProblem DeclaredAlone()
    {
        double offeredBps = Load * SubcarriersEach * SubcarrierBps(gain: 1);
        double[] arrivalsPerS = [.. OfTheirOwn.Classes.Zip(BitShares, (each, share) => share * offeredBps / each.PacketBits)];
        return Declared(OfTheirOwn, [.. Enumerable.Repeat(arrivalsPerS, Count)], Count * SubcarriersEach);
    }

    /// <param name="stationArrivalsPerS">By station and class.</param>
    public UplinkProblem DeclaredFor(double[][] stationArrivalsPerS)
    {
        double[][] arrivalsPerS = [.. Enumerable.Range(0, Count).Select(_ => new double[FromDevices.Count])];
        foreach ((int station, double[] perS) in stationArrivalsPerS.Index())
        {
            double[] sum = arrivalsPerS[AggregatorOf(station, Count)];
            TensorPrimitives.Add<double>(sum, perS, sum);
        }

        double needed = arrivalsPerS.Sum(perS => FromDevices.OfferedBps(perS)) / SubcarrierBps(gain: 1) / Load;
        return Declared(FromDevices, arrivalsPerS, Math.Max(Count * SubcarriersEach, (int)Math.Ceiling(needed)));
    }

    private UplinkProblem Declared(Traffic traffic, double[][] arrivalsPerS, int subcarriers)
    {
        static Aggregator Numbered(double[] perS, int index) =>
            new(string.Create(CultureInfo.InvariantCulture, $"ma{index}"), perS, RateBps: null, SubcarrierBps(gain: 1));

        double serverBps = Math.Max(Load, UsualLoad) * subcarriers * SubcarrierBps(gain: 1) / ServerLoad;
        return new UplinkProblem(traffic, serverBps, new double[traffic.Count], [.. arrivalsPerS.Select(Numbered)], subcarriers);
    }
}
