using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Radios;

namespace IoTRan.Emulator.Running;

/// <summary>Applies the emulated networks as an operator would, and waits until they can grant channels.</summary>
internal sealed class NetworkSetup(
    IReadOnlyList<Uri> servers, TimeProvider time, Action<string> notify, CancellationToken cancellation)
{
    private static readonly TimeSpan SiloLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ReadyLimit = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan QuietWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    public async Task ApplyAsync(IReadOnlyList<Network> networks)
    {
        using var silo = new OperatorConnection(servers);
        await PatientlyAsync(
            () => silo.CallAsync((client, options) => client.ListNetworksAsync(new(), options), cancellation), saysSo: true);
        foreach (Network network in networks)
        {
            var request = new ApplyNetworkRequest { Network = network, Emulated = true };
            ApplyNetworkResponse response = await PatientlyAsync(
                () => silo.CallAsync((client, options) => client.ApplyNetworkAsync(request, options), cancellation));
            if (!response.Created)
            {
                notify($"{network.Name}: Replaced the emulated network of this name.");
            }

            foreach (string warning in response.Warnings)
            {
                notify($"{network.Name}: {warning}");
            }
        }

        await Task.WhenAll(networks.Select(network => WaitUntilReadyAsync(silo, network.Name)));
    }

    public async Task ConnectAsync(IEnumerable<IController> controllers)
    {
        try
        {
            Task connected = Task.WhenAll(controllers.Select(controller => controller.ConnectAsync(cancellation)));
            await connected.WaitAsync(SiloLimit, time, cancellation);
        }
        catch (TimeoutException)
        {
            throw new ControllerException(
                $"The radios got no answer at {ServerList.Describe(servers)}. See the silo's log.");
        }
    }

    // A silo may be starting, or too busy with a large network to answer at once.
    private async Task<T> PatientlyAsync<T>(Func<Task<T>> call, bool saysSo = false)
    {
        long startedAt = time.GetTimestamp();
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                return await call();
            }
            catch (ControllerException failure) when (failure.IsSilence && time.GetElapsedTime(startedAt) < SiloLimit)
            {
                if (attempt == 0 && saysSo)
                {
                    notify($"{failure.Message} Trying for {SiloLimit.TotalSeconds} s.");
                }
            }

            await Task.Delay(Pause, time, cancellation);
        }
    }

    private async Task WaitUntilReadyAsync(OperatorConnection silo, string network)
    {
        var request = new GetStatusRequest { Network = network };
        long startedAt = time.GetTimestamp();
        bool isAnnounced = false;
        Task<GetStatusResponse> ReadAsync() =>
            silo.CallAsync((client, options) => client.GetStatusAsync(request, options), cancellation);

        while (await PatientlyAsync(ReadAsync) is ({ Changing: true } or { Recovering: > 0 }) and var status)
        {
            TimeSpan waited = time.GetElapsedTime(startedAt);
            if (waited > ReadyLimit)
            {
                throw new ControllerException(
                    $"Network {network} is not ready after {ReadyLimit.TotalMinutes} minutes. "
                    + $"See: iotran status {network}");
            }

            if (!isAnnounced && waited > QuietWait)
            {
                isAnnounced = true;
                notify(status.Recovering > 0
                    ? $"{network}: Waiting about 13 s, until the permits from this network's last run have expired."
                    : $"{network}: Waiting for the stations and their sensing assignment to take effect.");
            }

            await Task.Delay(Pause, time, cancellation);
        }
    }
}
