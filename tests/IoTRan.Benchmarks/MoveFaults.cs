using System.Text.Json.Nodes;
using IoTRan.Tests.Adapters;
using IoTRan.Tests.Support;

namespace IoTRan.Benchmarks;

/// <summary>
/// Moves a real Zigbee2MQTT to and fro, and in each move kills the adapter, the broker or the silo at another point.
/// </summary>
internal static class MoveFaults
{
    private static readonly string[] Victims = ["adapter", "broker", "silo"];

    // An adapter hears of a step within half a second, and its bridge restarts half a second after it is asked to.
    private static readonly (string State, double AfterSeconds)[] KillPoints =
        [("measuring", 0.6), ("moving", 0), ("moving", 0.3), ("moving", 0.7), ("moving", 6), ("checking", 0.6)];

    public static async IAsyncEnumerable<Figure> RunAsync()
    {
        using var silo = new SiloProcess();
        using var broker = new Mosquitto();
        await Task.WhenAll(silo.StartAsync(), broker.StartAsync());
        using var bridge = new ZigbeeBridge(broker, "hall", 15);
        var floor = new RealNetworks(silo, "floor");
        RunningProgram StartAdapter() => silo.IotranProcess("zigbee2mqtt", "floor", broker.Url, "--scan-minutes", "0");

        RunningProgram adapter = StartAdapter();
        (int moves, int kept, int notOnce, int unknown) = (0, 0, 0, 0);
        try
        {
            await Task.WhenAll(bridge.UntilReadyAsync(), floor.MovesAsync());
            await floor.CheckBrieflyAsync();
            foreach (var (victim, (state, seconds)) in Victims.SelectMany(_ => KillPoints, ValueTuple.Create))
            {
                int to = bridge.Stick.Channel == 15 ? 20 : 15;
                int announced = bridge.Stick.Router.Announced.Length;
                await floor.UntilOnAsync("hall", bridge.Stick.Channel);
                string yes = $$"""{"approve": [{"station": "hall", "to": {{to}} }]}""";
                await silo.Http.PostAsync("/v1/networks/floor/moves", new StringContent(yes, null, "application/json"));
                await floor.UntilLastIsAsync(state);
                await Task.Delay(TimeSpan.FromSeconds(seconds));
                if (victim == "adapter")
                {
                    adapter.Dispose();
                    adapter = StartAdapter();
                }
                else
                {
                    await (victim == "silo" ? silo.StartAsync() : RestartAfterAWhileAsync(broker));
                }

                JsonNode move = (await floor.UntilEndedAsync(++moves))[^1];
                kept += (string?)move["state"] == "kept" ? 1 : 0;
                notOnce += bridge.Stick.Router.Announced.Length == announced + 1 ? 0 : 1;
                Task shown = floor.UntilShownOnAsync("hall", bridge.Stick.Channel);
                await shown.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                unknown += shown.IsCompletedSuccessfully ? 0 : 1;
            }
        }
        finally
        {
            adapter.Dispose();
        }

        yield return new("Moves with a kill in them that were finished and kept", kept, "", AtLeast: moves);
        yield return new("Moves that the bridge did not announce exactly once", notOnce, "", AtMost: 0);
        yield return new("Moves after which IoTRan had another channel than the radio", unknown, "", AtMost: 0);
    }

    private static async Task RestartAfterAWhileAsync(Mosquitto broker)
    {
        broker.Kill();
        await Task.Delay(TimeSpan.FromSeconds(2));
        await broker.StartAsync();
    }
}
