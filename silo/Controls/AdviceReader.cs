using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Access;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Uplink;
using IoTRan.Silo.Radios;
using IoTRan.Uplink.Live;

namespace IoTRan.Silo.Controls;

/// <summary>Gathers from all four loops what they would change, were the network live.</summary>
internal static class AdviceReader
{
    public static async Task<GetAdviceResponse> ReadAsync(IGrainFactory grains, string network, NetworkDirectory directory)
    {
        var advice = new GetAdviceResponse { Mode = directory.Controls.Channels.Mode.ApiName() };
        if (directory.Controls.IsLive)
        {
            return advice;
        }

        StationKey[] keys = Array.ConvertAll(directory.StationIds, id => new StationKey(network, id));
        var stations = await Task.WhenAll(keys.Select(key => key.GrainIn(grains).Describe()));
        advice.Channels.AddRange(stations
            .Where(station => station is not null && !station.Advised.Equals(station.Channels))
            .Select(station => new ChannelAdvice
            {
                Station = station!.Summary.Id,
                Gain = { station.Advised.Except(station.Channels).Unsigned() },
                Lose = { station.Channels.Except(station.Advised).Unsigned() },
            }));

        advice.Access.AddRange(await ReadPreamblesAsync(grains, network, directory));
        if ((await grains.GetGrain<ICoordinatorGrain>(network).ReadSlots()).Advice is { IsSame: false } slots)
        {
            advice.Slots = new ScheduleAdvice
            {
                Slots = (uint)slots.SlotCount,
                Moved = (uint)slots.Moved,
                Added = (uint)slots.Added,
                Removed = (uint)slots.Removed,
                Adjusted = (uint)slots.Adjusted,
                Failing = (uint)slots.Failing.Length,
            };
        }

        if (directory.Uplink is not null)
        {
            UplinkAdvice uplink = (await grains.GetGrain<IServerGrain>(network).GetState()).Advice;
            advice.Uplink.AddRange(uplink.Nodes);
            advice.Subcarriers.AddRange(uplink.Subcarriers.Select(move =>
                new SubcarrierAdvice { Aggregator = move.Aggregator, From = (uint)move.From, To = (uint)move.To }));
        }

        return advice;
    }

    public static async Task<PreambleAdvice[]> ReadPreamblesAsync(
        IGrainFactory grains, string network, NetworkDirectory directory)
    {
        async Task<PreambleAdvice?> AskAsync(string id) =>
            await grains.GetGrain<IAccessGrain>(new StationKey(network, id).ToString()).ReadAdvice() is { } plan
                ? new PreambleAdvice
                {
                    Station = id,
                    Channels = (uint)plan.Channels,
                    Barring = plan.Barring,
                    Moved = (uint)plan.Moved,
                }
                : null;

        return [.. (await Task.WhenAll(directory.StationIds.Select(AskAsync))).OfType<PreambleAdvice>()];
    }
}
