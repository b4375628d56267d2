using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Adapters.Hosting;
using IoTRan.Api.V1;

namespace IoTRan.Adapters.Zigbee;

/// <summary>
/// A Zigbee network behind Zigbee2MQTT. It changes channel when it starts with another in its configuration.
/// </summary>
internal sealed class ZigbeeNetwork(string baseTopic, BridgeLink link) : IRealNetwork
{
    private const int MostRoutersTried = 3;
    private const int ScansPerReport = 3;

    // Mgmt_NWK_Update_req. An exponent of 2 listens to each channel for 77 ms.
    private const int NetworkUpdateCluster = 0x38;
    private const int ScanExponent = 2;

    // The standard fixes only that 0 to 255 is linear in dB, over 40 dB at least. So levels count from the quietest.
    private const double DbPerStep = 60.0 / 255;
    private const double LowestDb = -100;

    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan ScanLimit = TimeSpan.FromSeconds(30);

    // A map takes a second for each router, and 25 s for each that is silent.
    private static readonly TimeSpan MapLimit = TimeSpan.FromMinutes(30);

    // A bridge that has taken a request to restart goes on answering for half a second.
    private static readonly TimeSpan RestartsWithin = TimeSpan.FromSeconds(3);

    public string Station => baseTopic;

    public TimeSpan Notice => TimeSpan.Zero;

    public async Task<int> ReadChannelAsync(CancellationToken cancellation) =>
        (link.Info ?? await ConfigureAsync(channel: null, cancellation)).Channel;

    // A router does it, since the whole network would be deaf while its coordinator did.
    public async Task<Energy?> ScanAsync(CancellationToken cancellation)
    {
        IEnumerable<Router> routers = (await ReadRoutersAsync(cancellation)).Where(router => router.Answers);
        foreach (Router router in routers.Take(MostRoutersTried))
        {
            var scan = new EnergyScan();
            for (int done = 0; done < ScansPerReport && await TryScanAsync(router, scan, cancellation);)
            {
                done++;
            }

            if (!scan.IsEmpty)
            {
                Energy energy = scan.ToEnergy(await ReadChannelAsync(cancellation));
                energy.FloorDb = energy.Dbm.Where(float.IsFinite).Min();
                return energy;
            }
        }

        return null;
    }

    // A router that has missed the move may yet find the network again, so the best of several maps counts.
    public async Task<NetworkHealth> MeasureAsync(TimeSpan watch, CancellationToken cancellation)
    {
        var watched = Stopwatch.StartNew();
        int channel = await ReadChannelAsync(cancellation);
        Router[] best = await ReadRoutersAsync(cancellation);
        while (best.Any(router => !router.Answers) && watched.Elapsed < watch)
        {
            await Task.Delay(watch / 8, cancellation);
            Router[] next = await ReadRoutersAsync(cancellation);
            best = next.Count(router => router.Answers) >= best.Count(router => router.Answers) ? next : best;
        }

        return new NetworkHealth
        {
            Channel = (uint)channel,
            Routers = (uint)best.Count(router => router.Answers),
            Silent = { best.Where(router => !router.Answers).Select(router => router.Name) },
        };
    }

    public async Task TuneAsync(Tuning tuning, CancellationToken cancellation)
    {
        BridgeInfo info = await ConfigureAsync(channel: null, cancellation);
        if (info.NeedsRestart)
        {
            // An adapter before us may have just asked for one, and a second would break into it.
            await Task.Delay(RestartsWithin, cancellation);
            info = await ConfigureAsync(channel: null, cancellation);
        }

        if (info.Channel != tuning.Channel && !tuning.IsOrdered)
        {
            tuning.RequireMayBegin();
            if (!info.CanMove)
            {
                throw new MoveFailedException(
                    "nothing was changed, as the bridge might form a new network and lose its devices. A move needs "
                    + "Zigbee2MQTT 2 with the driver zstack, ember or zoh");
            }
        }

        if (info.ConfiguredChannel != tuning.Channel)
        {
            info = tuning.IsOrdered ? info : await ConfigureAsync(tuning.Channel, cancellation);
            if (info.ConfiguredChannel != tuning.Channel)
            {
                throw new MoveFailedException(
                    $"the bridge keeps channel {info.ConfiguredChannel} in its configuration. It does so if "
                    + "ZIGBEE2MQTT_CONFIG_ADVANCED_CHANNEL is set");
            }
        }

        if (info.Channel == tuning.Channel)
        {
            return;
        }

        if (!info.NeedsRestart)
        {
            throw new MoveFailedException(
                $"the bridge has restarted, and its radio is still on channel {info.Channel}");
        }

        if (!tuning.IsOrdered)
        {
            _ = await link.AskAsync("restart", [], AnswerLimit, cancellation)
                ?? throw new MoveFailedException("the bridge refuses to restart. See its log");
            tuning.IsOrdered = true;
        }

        throw new NotReadyException("the bridge has not restarted");
    }

    // A bridge publishes its info before it answers this. With no option changed, it is the one way to ask for that.
    private async Task<BridgeInfo> ConfigureAsync(int? channel, CancellationToken cancellation)
    {
        JsonObject options = channel is null ? [] : new() { ["advanced"] = new JsonObject { ["channel"] = channel } };
        if (await link.AskAsync("options", new() { ["options"] = options }, AnswerLimit, cancellation) is null)
        {
            const string Refusal = "the bridge refuses to save its options. See its log";
            throw channel is null ? new NotReadyException(Refusal) : new MoveFailedException(Refusal);
        }

        return link.Info ?? throw new NotReadyException("the bridge does not tell its channel");
    }

    private async Task<Router[]> ReadRoutersAsync(CancellationToken cancellation)
    {
        static bool IsRouter(JsonElement node) => node.At("type").Text() == "Router";

        JsonElement map = await link.AskAsync("networkmap", new() { ["type"] = "raw" }, MapLimit, cancellation)
            ?? throw new NotReadyException("the bridge cannot map its network. See its log");
        return
        [
            .. map.At("value", "nodes").Items().Where(IsRouter).Select(node => new Router(
                node.At("friendlyName").Text() ?? "",
                node.At("ieeeAddr").Text(),
                node.At("networkAddress").Whole(),
                Answers: node.At("failed").Items() is [])),
        ];
    }

    private async Task<bool> TryScanAsync(Router router, EnergyScan scan, CancellationToken cancellation)
    {
        var channels = new JsonArray([.. EnergyScan.Channels.Select(channel => JsonValue.Create(channel))]);
        var request = new JsonObject
        {
            ["action"] = "raw",
            ["params"] = new JsonObject
            {
                ["ieee_address"] = router.IeeeAddress,
                ["network_address"] = router.NetworkAddress,
                ["profile_id"] = 0,
                ["cluster_key"] = NetworkUpdateCluster,
                ["zdo_params"] = new JsonArray(channels, ScanExponent, 1),
            },
        };
        if ((await link.AskAsync("action", request, ScanLimit, cancellation))?.Items() is not [var status, var result]
            || status.Whole() != 0)
        {
            return false;
        }

        long mask = result.At("scannedChannels").Whole() ?? 0;
        IEnumerable<int> scanned = EnergyScan.Channels.Where(channel => ((mask >> channel) & 1) == 1);
        foreach ((int channel, JsonElement level) in scanned.Zip(result.At("entryList").Items()))
        {
            if (level.Whole() is >= 0 and <= 255 and long steps)
            {
                scan.Add(channel, LowestDb + (steps * DbPerStep));
            }
        }

        return true;
    }

    private sealed record Router(string Name, string? IeeeAddress, long? NetworkAddress, bool Answers);
}
