using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Running;

public static class EmulatedNetwork
{
    /// <summary>What an operator would know of the world, and nothing of its incumbents.</summary>
    public static Network Describe(Inhabitants inhabitants, Contender contender)
    {
        World world = inhabitants.World;
        var network = new Network
        {
            Name = contender.Network ?? contender.Name,
            Profile = contender.PlansAlone ? NetworkDefaults.Profile : contender.Name,
            RadiusM = world.Scenario.RadiusM,
            ThresholdDbm = world.Scenario.ThresholdDbm,
            RoundMs = (uint)inhabitants.Round.TotalMilliseconds,
            Spectrum = world.Plan.ToSpectrum(),
            Stations = { world.Stations.Select(site => site.ToStation()) },
        };
        if (contender.ReusesChannelsFor(inhabitants.Mix))
        {
            network.Sharing = NetworkValidator.Reuse;
        }

        if (contender.Sensing is { } sensing)
        {
            network.Sensing = sensing;
        }

        if (contender.Allocation is { } allocation)
        {
            network.Allocation = allocation;
        }

        // With no demand stated, the paper's allocator takes more than a station can receive, and starves others.
        bool takesAll = contender is { Allocation: "fast" } or { Name: "paper", Allocation: null };
        foreach (Station station in network.Stations.Where(_ => takesAll || !world.Scenario.IsDemandLearned))
        {
            station.Demand = (uint)world.Scenario.Demand;
        }

        inhabitants.Configure(network, contender);
        NameMethods(network, contender);

        // Checked here too, so that nobody waits for a silo only to be refused.
        IReadOnlyList<string> faults = NetworkValidator.FaultsOf(network);
        return faults.Count == 0
            ? network
            : throw new BadInputException(string.Join('\n', faults.Select(fault => $"The emulated network's {fault}")));
    }

    // A loop has settings only in a world with its devices.
    private static void NameMethods(Network network, Contender contender)
    {
        if (contender.Slots is { } slots)
        {
            network.Slots?.Method = slots;
        }

        if (contender.Access is { } access)
        {
            network.Access?.Method = access;
        }

        if (contender.Uplink is { } uplink)
        {
            network.Uplink?.Method = uplink;
        }
    }
}
