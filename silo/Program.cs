using System.CommandLine;
using IoTRan.Commands;
using IoTRan.Silo.Demo;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo;

internal static class Program
{
    public static RootCommand CreateRoot()
    {
        var options = new SiloOptions();
        var root = new RootCommand("Runs IoTRan, a controller for base stations in shared spectrum.")
        {
            new DemoCommand(options).Create(),
            new InjectCommand(options).Create(),
        };
        options.AddTo(root);
        root.SetAction((parsed, cancellation) =>
            ServeAsync(options.Read(parsed, options.DataFolder(parsed) ?? SiloOptions.DefaultDataFolder), cancellation));
        return Examples.OfProgram.AddTo(root);
    }

    private static Task<int> Main(string[] arguments)
    {
        CommandRunner.WindUpLimit = SiloHost.HandoverLimit + TimeSpan.FromSeconds(2);
        return CommandRunner.RunAsync(CreateRoot(), arguments);
    }

    private static async Task<int> ServeAsync(SiloSettings settings, CancellationToken signal)
    {
        if (DemoLink.OfThisProcess is { } link)
        {
            DemoLink.ExitWithDemo();
            settings.Admit("demo", link.Token);
        }

        while (true)
        {
            await using SiloHost? silo = await StartUnlessStoppedAsync(settings, signal);
            if (silo is null)
            {
                return CommandRunner.Done;
            }

            Announce(settings);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(signal, silo.Stopping);
            await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (signal.IsCancellationRequested || silo.StoreLoss is null)
            {
                return signal.IsCancellationRequested ? CommandRunner.Done : CommandRunner.CouldNotBeDone;
            }

            // Every grain and stream rests on what the store has lost.
            Console.Error.WriteLine($"{silo.StoreLoss} This silo starts again.");
        }
    }

    private static void Announce(SiloSettings settings)
    {
        string data = settings.Redis is { } redis ? $"Redis at {redis.Host}:{redis.Port}" : Path.GetFullPath(settings.DataFolder);
        Console.WriteLine($"IoTRan is ready. Data is in {data}");
        Console.WriteLine($"  gRPC       {settings.GrpcAddress}");
        Console.WriteLine($"  Console    {settings.HttpAddress}");
        Console.WriteLine($"  Dashboard  {settings.DashboardAddress}");
    }

    // Being stopped is a server's normal end, even while it is still waiting for Redis.
    private static async Task<SiloHost?> StartUnlessStoppedAsync(SiloSettings settings, CancellationToken signal)
    {
        try
        {
            return await SiloHost.StartAsync(settings, signal);
        }
        catch (OperationCanceledException) when (signal.IsCancellationRequested)
        {
            return null;
        }
    }
}
