using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Studies.Outside;

/// <summary>A program as the network's external allocator. Like our allocators, it takes no planning time.</summary>
internal sealed class OutsideChannels(OutsideContext context) : OutsideLoop
{
    private readonly Dictionary<string, News> _told = [];

    public override void Tell()
    {
        foreach (string station in context.Stations.Ids)
        {
            StationNode node = context.Stations.NodeOf(station);
            var verdicts = node.Sensor.Verdicts;
            var news = new News(verdicts.Free, verdicts.Busy, node.Available, node.Channels, node.Demand);
            if (news != _told.GetValueOrDefault(station))
            {
                _told[station] = news;
                context.Program.TellVerdicts(station, news.Free, news.Busy, BriefOf(node));
            }
        }
    }

    public override void Take(MethodLine line)
    {
        if (line.Want is not { } want)
        {
            return;
        }

        int count = context.Spec.Settings.Plan.Channels;
        if (want.Any(channel => channel >= count))
        {
            throw new BadLineException($"want: there is no channel {want.Max()}. Give channels from 0 to {count - 1}.");
        }

        context.Stations.Want(line.Station, want);
    }

    private static AllocatorBrief BriefOf(StationNode node) => new()
    {
        Available = { node.Available.Select(channel => (uint)channel) },
        HeadroomDb = { node.Available.Select(node.Sensor.RewardOf) },
        Held = { node.Channels.Select(channel => (uint)channel) },
        Demand = (uint)node.Demand,
        Neighbours = { node.Setup.Neighbours.Select(neighbour => neighbour.Id) },
    };

    // Headroom moves with every sample, so it is no news by itself.
    private sealed record News(ChannelSet Free, ChannelSet Busy, ChannelSet Available, ChannelSet Held, int Demand);
}
