using IoTRan.Radio;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>
/// A station's verdicts, and in a network with an external allocator all else that it needs to choose channels.
/// </summary>
public sealed record VerdictUpdate(Verdicts Verdicts, AllocatorBrief? Brief)
{
    public static VerdictUpdate Of(StationNode node)
    {
        if (!node.Setup.Settings.IsAllocatedExternally)
        {
            return new VerdictUpdate(node.Sensor.Verdicts, null);
        }

        float[] headroomDb = [.. node.Available.Select(node.Sensor.RewardOf)];
        string[] neighbours = Array.ConvertAll(node.Setup.Neighbours, neighbour => neighbour.Id);
        return new VerdictUpdate(
            node.Sensor.Verdicts, new AllocatorBrief(node.Available, headroomDb, node.Channels, node.Demand, neighbours));
    }

    /// <summary>Headroom moves with every sample, so it is no news by itself.</summary>
    public bool IsStillTrueOf(StationNode node) => Verdicts == node.Sensor.Verdicts
        && (Brief is null || (Brief.Available, Brief.Held, Brief.Demand).Equals((node.Available, node.Channels, node.Demand)));
}

/// <summary>What an external allocator decides on. The headroom is that of each available channel, in their order.</summary>
public sealed record AllocatorBrief(ChannelSet Available, float[] HeadroomDb, ChannelSet Held, int Demand, string[] Neighbours);
