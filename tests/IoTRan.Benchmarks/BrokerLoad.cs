using System.Diagnostics;
using System.Text.RegularExpressions;
using IoTRan.Tests.Adapters;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>
/// ChirpStack's uplinks through a real Mosquitto, at QoS 0 as ChirpStack sends them, into the feed and a silo.
/// </summary>
internal static partial class BrokerLoad
{
    private const int TargetPerSecond = 2000;

    // The sender shares the machine, and a rate that it only just keeps would miss the target at any pause of its own.
    private const int PerSecond = 2100;
    private const int Devices = 2000;
    private const int Gateways = 20;

    // The feed remembers the latest 300,000 uplinks, for its report. Its memory has filled before the last third.
    private const int Seconds = 300;

    public static async IAsyncEnumerable<Figure> UplinksAsync()
    {
        using var silo = new SiloProcess();
        using var broker = new Mosquitto();
        await Task.WhenAll(silo.StartAsync(), broker.StartAsync());
        IEnumerable<string> stations =
            Enumerable.Range(0, Gateways)
                .Select(place => $$"""{"id": "{{Gateway(place)}}", "x": {{3000 * place}}, "y": 0}""");
        await silo.ApplyAsync(
            $$"""{"name": "city", "spectrum": {"preset": "EU868"}, "stations": [{{string.Join(',', stations)}}]}""");
        using RunningProgram feed = silo.IotranProcess("feed", "city", broker.Url);
        while (!feed.Errors.Contains("Connected to the broker") && !feed.HasExited)
        {
            await Task.Delay(50);
        }

        using BrokerClient server = await BrokerClient.ConnectAsync(broker);
        List<(double FeedMb, double SiloMb)> memory = [];
        var clock = Stopwatch.StartNew();
        for (int sent = 0; sent < PerSecond * Seconds; sent++)
        {
            if (sent > clock.Elapsed.TotalSeconds * PerSecond)
            {
                await Task.Delay(5);
            }

            int device = sent % Devices;
            (string topic, string payload) =
                Uplinks.OfChirpStack(device, sent / Devices, Gateway(device), Gateway(device + 1));
            await server.PublishAsync(topic, payload, qos: 0);
            if (sent % PerSecond == 0)
            {
                memory.Add((feed.Usage().MemoryBytes / 1e6, silo.Program.Usage().MemoryBytes / 1e6));
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        double cores = feed.Usage().ProcessorTime.TotalSeconds / seconds;
        await Task.Delay(TimeSpan.FromSeconds(2));
        feed.Terminate();
        await feed.ExitCodeAsync();
        double used = Used().Match(feed.Errors) is { Success: true } count ? double.Parse(count.Value) : double.NaN;
        var status = await silo.JsonAsync("status", "city");
        double Peak(int third, Func<(double FeedMb, double SiloMb), double> of) =>
            memory.Chunk(Seconds / 3).ElementAt(third).Max(of);

        yield return new("Uplinks through the broker", PerSecond * Seconds / seconds, "/s", AtLeast: TargetPerSecond);
        yield return new($"Lost of {PerSecond * Seconds}", (PerSecond * Seconds) - used, "uplinks", AtMost: 0);
        yield return new(
            "Reports refused, or not sent in time",
            (double)status["refused_reports"]! + (feed.Errors.Contains("could not be sent") ? 1 : 0), "", AtMost: 0);
        yield return new("The feed's processor time", cores, "cores");
        yield return new("The feed's most memory in the last third", Peak(2, each => each.FeedMb), "MB");
        yield return new(
            "  over that in the second", Peak(2, each => each.FeedMb) / Peak(1, each => each.FeedMb), "", AtMost: 1.1);
        yield return new("The silo's most memory in the last third", Peak(2, each => each.SiloMb), "MB");
        yield return new(
            "  over that in the second", Peak(2, each => each.SiloMb) / Peak(1, each => each.SiloMb), "", AtMost: 1.1);
    }

    private static string Gateway(int place) => $"{0xA000 + (place % Gateways):x16}";

    [GeneratedRegex(@"\d+(?= uplinks, heard at)")]
    private static partial Regex Used();
}
