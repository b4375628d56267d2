using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

[Collection(LiveTests.Long)]
public sealed class ThreadFaultTests
{
    [Fact]
    public async Task KillingTheAdapterAndTheSilo_InEveryStateOfAMoveThatFails_SendsOneDatasetEachWay()
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        using var router = new MockBorderRouter("home", 15) { HoldsPending = true };
        router.Routers = channel => channel == 15 ? 3 : 1;
        var home = new RealNetworks(silo, "home");
        List<RunningProgram> adapters = [];

        // An adapter does nothing on its way out, so stopping it is as good as killing it.
        async Task KillAsync(bool siloToo)
        {
            adapters.ForEach(adapter => adapter.Terminate());
            await Task.WhenAll(adapters.Select(adapter => adapter.ExitCodeAsync()));
            await (siloToo ? silo.StartAsync() : Task.CompletedTask);
        }

        async Task StartAsync(string step)
        {
            adapters.Add(silo.Iotran("thread", "home", router.Url, "--scan-minutes", "0"));
            await Patience.UntilAsync(() => adapters[^1].Errors.Contains(step));
        }

        try
        {
            await StartAsync("Nothing moves without a yes");
            await home.CheckBrieflyAsync();

            await home.ApproveAsync("home", 20);
            await Patience.UntilAsync(() => adapters[^1].Errors.Contains("measuring"));
            await KillAsync(siloToo: false);
            await StartAsync("moving");
            await Patience.UntilAsync(() => router.Ordered is [20]);
            await KillAsync(siloToo: true);
            await StartAsync("moving");
            await KillAsync(siloToo: false);
            router.ApplyPending();
            await StartAsync("checking");
            await KillAsync(siloToo: false);
            await StartAsync("returning");
            await Patience.UntilAsync(() => router.Ordered is [20, 15]);
            router.ApplyPending();
            await silo.StartAsync();

            Assert.Equal("put_back", (string)Assert.Single(await home.UntilEndedAsync(1))["state"]!);
            Assert.Equal([20, 15], router.Ordered);
            await home.UntilShownOnAsync("home", 15);
            Assert.Equal(6, (await home.AuditAsync()).Count(entry => entry.Contains("move 1: ")));
        }
        finally
        {
            adapters.ForEach(adapter => adapter.Dispose());
        }
    }
}
