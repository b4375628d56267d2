using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Adapters.Hosting;
using IoTRan.Api.V1;

namespace IoTRan.Adapters.OpenThread;

/// <summary>A Thread network behind one of its border routers. It changes channel by a pending dataset.</summary>
internal sealed class ThreadNetwork(string station, BorderRouter router, TimeSpan delay) : IRealNetwork
{
    // The most that OpenThread takes of each channel.
    private const int ReadingsPerScan = 4;
    private const int ListenMs = 16;
    private const int PauseBetweenMs = 100;

    public string Station => station;

    public TimeSpan Notice => delay;

    public async Task<int> ReadChannelAsync(CancellationToken cancellation) =>
        (await ReadActiveAsync(cancellation)).Channel;

    public async Task<Energy?> ScanAsync(CancellationToken cancellation)
    {
        var request = new JsonObject
        {
            ["channelMask"] = new JsonArray([.. EnergyScan.Channels.Select(channel => JsonValue.Create(channel))]),
            ["count"] = ReadingsPerScan,
            ["period"] = PauseBetweenMs,
            ["scanDuration"] = ListenMs,
        };
        JsonElement? result = await router.RunTaskAsync("getEnergyScanTask", request, cancellation);
        var scan = new EnergyScan();
        foreach (JsonElement channel in result?.At("report").Items() ?? [])
        {
            // 127 stands for a reading that failed.
            IEnumerable<long?> readings = channel.At("maxRssi").Items().Select(LooseFields.Whole);
            foreach (long? dbm in readings.Where(dbm => dbm is > -128 and <= 20))
            {
                scan.Add(channel.At("channel").Whole() ?? 0, dbm!.Value);
            }
        }

        return scan.IsEmpty ? null : scan.ToEnergy(await ReadChannelAsync(cancellation));
    }

    public async Task<NetworkHealth> MeasureAsync(TimeSpan watch, CancellationToken cancellation)
    {
        (long Sent, long Lost) before = await ReadCountersAsync(cancellation);
        await Task.Delay(watch, cancellation);
        (long Sent, long Lost) after = await ReadCountersAsync(cancellation);
        (long sent, long lost) = (after.Sent - before.Sent, after.Lost - before.Lost);
        if (sent < 0 || lost < 0)
        {
            throw new NotReadyException("the border router has restarted");
        }

        return new NetworkHealth
        {
            Channel = (uint)await ReadChannelAsync(cancellation),
            Routers = uint.CreateSaturating((await router.ReadAsync("num-of-router", cancellation)).Whole() ?? 0),
            Sent = uint.CreateSaturating(sent),
            Delivered = uint.CreateSaturating(sent - lost),
        };
    }

    public async Task TuneAsync(Tuning tuning, CancellationToken cancellation)
    {
        // It has spread through the mesh and cannot be called back, whoever sent it. It is read first, since it may
        // become the active one at any moment.
        if (await router.ReadDatasetAsync("pending", cancellation) is { } pending)
        {
            tuning.IsOrdered |=
                pending.Channel == tuning.Channel && await ReadChannelAsync(cancellation) != tuning.Channel;
            throw new NotReadyException($"a dataset with channel {pending.Channel} is still pending");
        }

        Dataset active = await ReadActiveAsync(cancellation);
        if (active.Channel == tuning.Channel)
        {
            return;
        }

        if (tuning.IsOrdered)
        {
            throw new MoveFailedException(
                $"the pending dataset is gone, and the network is on channel {active.Channel}");
        }

        tuning.RequireMayBegin();
        await router.WritePendingAsync(active.PendingFor(tuning.Channel, delay, DateTimeOffset.UtcNow), cancellation);
        tuning.IsOrdered = true;
        throw new NotReadyException($"a dataset with channel {tuning.Channel} is still pending");
    }

    private async Task<Dataset> ReadActiveAsync(CancellationToken cancellation)
    {
        if ((await router.ReadAsync("state", cancellation)).Text() is not ("child" or "router" or "leader"))
        {
            throw new NotReadyException("the border router is not attached to a Thread network");
        }

        return await router.ReadDatasetAsync("active", cancellation)
            ?? throw new NotReadyException("the border router has no active dataset");
    }

    // Its own frames, and those that it gave up on because the channel stayed busy. It tells of no other loss.
    private async Task<(long Sent, long Lost)> ReadCountersAsync(CancellationToken cancellation)
    {
        var request = new JsonObject { ["types"] = new JsonArray("macCounters") };
        JsonElement? result = await router.RunTaskAsync("getNetworkDiagnosticTask", request, cancellation);
        long Count(string name) => result?.At("macCounters", name).Whole() ?? 0;

        return (Count("ifOutUcastPkts") + Count("ifOutBroadcastPkts"), Count("ifOutDiscards"));
    }
}
