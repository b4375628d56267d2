using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Tests.LoRaWan;

/// <summary>Invented frames.</summary>
internal static class Frames
{
    public const long StartMs = 1_773_446_400_000;

    /// <summary>Of 20 bytes, heard at the gateway roof.</summary>
    public static Frame Of(
        uint counter, double minutes, string device = "d", byte spreadingFactor = 7, float snrDb = 5,
        uint frequencyHz = 868_100_000) => new(device, counter, [new("roof", snrDb)])
        {
            UnixMs = StartMs + (long)(60_000 * minutes),
            FrequencyHz = frequencyHz,
            Rate = new DataRate(spreadingFactor),
            Bytes = 20,
            AirtimeS = (float)new DataRate(spreadingFactor).AirtimeS(20),
        };

    /// <summary>A device's frames, whose counters run from 100.</summary>
    public static Frame[] Run(
        int count, string device = "d", double everyMinutes = 10, byte spreadingFactor = 7, float snrDb = 5,
        uint frequencyHz = 868_100_000) =>
    [
        .. Enumerable.Range(0, count)
            .Select(place => Of(100 + (uint)place, everyMinutes * place, device, spreadingFactor, snrDb, frequencyHz)),
    ];

    public static LorawanHealth Health(params IEnumerable<Frame> frames) => HealthAnalysis.Of([.. frames], 0, default);

    public static string[] Kinds(this LorawanHealth health) => [.. health.Findings.Select(finding => finding.Kind)];
}
