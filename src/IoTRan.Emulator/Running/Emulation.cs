using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Running;

/// <summary>Runs contenders side by side on one world, and leaves their networks in place afterwards.</summary>
public static class Emulation
{
    /// <summary>The scoreboards by name, in the contenders' order. Cancelling is a normal end at any stage.</summary>
    public static async Task<IReadOnlyDictionary<string, Scoreboard>> RunAsync(
        EmulationSettings settings,
        IReadOnlyList<Contender> contenders,
        IReadOnlyList<Uri> servers,
        IEmulationObserver observer,
        CancellationToken cancellation)
    {
        List<Entrant> entrants = [];
        IEnumerable<IController> controllers = entrants.Select(entrant => entrant.Controller).OfType<IController>();
        try
        {
            World world = await Task.Run(() => World.Dark(settings.World), cancellation);
            var inhabitants = await Task.Run(() => new Inhabitants(settings, world, cancellation), cancellation);
            Network[] networks = [.. contenders
                .Where(contender => contender.Network is not null)
                .Select(contender => EmulatedNetwork.Describe(inhabitants, contender))];
            var setup = new NetworkSetup(servers, settings.Time, observer.OnNotice, cancellation);

            // The networks say nothing of incumbents, so the silo can create them meanwhile.
            Task switchingOn = Task.Run(() => world.SwitchOn(cancellation), cancellation);
            if (networks.Length > 0)
            {
                await setup.ApplyAsync(networks);
            }

            await switchingOn;
            foreach (Contender contender in contenders)
            {
                SiloController Connect(IRadioListener listener) => new(servers, contender.Network!, listener);
                entrants.Add(new Entrant(contender, inhabitants, Connect, settings.Time, observer.OnNotice));
            }

            await setup.ConnectAsync(controllers);
            observer.OnNotice(
                $"Emulating {world.Stations.Count} stations among {world.Incumbents.Count} incumbents, " +
                $"on {world.Plan.Channels} channels in {world.Plan.Bands} bands" +
                $"{string.Concat(settings.Devices.Summaries().Select(summary => $", with {summary}"))}.");
            return await new RoundLoop(settings, world, [.. entrants], observer).RunAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            var unplayed = new Scoreboard(settings.World.StationCount);
            return new OrderedDictionary<string, Scoreboard>(
                contenders.Select(each => KeyValuePair.Create(each.Name, unplayed)));
        }
        finally
        {
            await Task.WhenAll(controllers.Select(controller => controller.DisposeAsync().AsTask()));
        }
    }
}
