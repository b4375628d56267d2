using System.Text.Json;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Spectrum;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;

namespace IoTRan.Tests.Loops;

internal static class LoopCases
{
    /// <summary>Stores any text where the schedule goes.</summary>
    public static LoopKind TextKind { get; } = new("slots", typeof(string), _ => throw new NotSupportedException())
    {
        ReceiverOf = _ => null,
        Queue = "",
    };

    /// <summary>Stations "0", "1" and so on, with four preambles each, which no test sees go stale.</summary>
    public static NetworkSpec Spec(int stations)
    {
        StationSpec[] all =
            [.. Enumerable.Range(0, stations).Select(id => new StationSpec(new Site($"{id}", id, 0), 0))];
        StationSettings settings = Networks.Tuned(channels: 1, channelsPerBand: 1) with { StaleAfterMs = 600_000 };
        return new(
            "tuned", AssignmentMethod.Coverage, settings, RadiusM: 1, all, JsonSerializer.Serialize(new { stations }))
        {
            Access = new AccessLoopSettings { Channels = 4 },
        };
    }

    public static NetworkSpec WithUplink(this NetworkSpec spec, UplinkProblem? declared = null) => spec with
    {
        Uplink = new(
            declared ?? UplinkGenerator.Random(seed: 1, classCount: 2, aggregators: 2, spareSubcarriers: 2),
            UplinkMethod.Prices),
    };

    public static Report Heard(string station, params string[] devices) => new()
    {
        Station = station,
        Heard = new() { Devices = { devices.Select(device => new HeardDevice { Device = device, GainDb = -70 }) } },
    };

    /// <summary>A whole epoch, in which the devices wake together in every tenth slot.</summary>
    public static Report Epoch(string station, params string[] devices) => new()
    {
        Station = station,
        Activity = new()
        {
            Slots = 1000,
            Active =
            {
                Enumerable.Range(0, 100).Select(at => new ActiveSlot { Slot = 10 * (uint)at, Devices = { devices } }),
            },
        },
    };

    public static Report Arrivals(Aggregator node, Traffic traffic) => new()
    {
        Arrivals = new()
        {
            Aggregator = node.Id,
            PerSecond = { traffic.Classes.Select(each => each.Name).Zip(node.ArrivalsPerS).ToDictionary() },
        },
    };
}
