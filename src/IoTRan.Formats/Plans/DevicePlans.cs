using IoTRan.Api;
using IoTRan.Slots.Model;

namespace IoTRan.Formats;

/// <summary>What a schedule says of one device. Null is what it leaves unsaid.</summary>
public readonly record struct ScheduledDevice(int? Slot, string? Station, double? PowerDbm);

/// <summary>Reads plans of slots and of random access.</summary>
/// <param name="input">The plan.</param>
/// <param name="devices">The input's devices. Results are in their order.</param>
/// <param name="firstNumber">What the plan calls slot or channel 0.</param>
public sealed class DevicePlans(TextInput input, IdMatcher devices, int firstNumber)
{
    // Powers may have been rounded to whole decibels.
    private const double PowerToleranceDb = 0.501;

    private static readonly BlockColumn Device = new("device", [.. BlockColumn.Device.Aliases, "nodeid", "user", "id", "name"]);
    private static readonly BlockColumn Slot = AccessColumns.Slot;
    private static readonly BlockColumn Station = BlockColumn.StationOfDevice;
    private static readonly BlockColumn PowerDbm = new("power_dbm", "txpowerdbm");
    private static readonly BlockColumn SlotCount = new("slots", "slotcount");
    private static readonly BlockColumn Channel = new("channel", [.. BlockColumn.Channel.Aliases, "preamble", "preambleindex"]);
    private static readonly BlockColumn ChannelCount = new("channels", "channelcount", "preambles");
    private static readonly BlockColumn Barring = new("barring", "barringfactor", "eps");

    public (ScheduledDevice[] Devices, int? SlotCount) ReadSlots()
    {
        static IEnumerable<PlanRow> Rows(JsonPlan json)
        {
            JsonPlan count = json["slots"];
            PlanRow RowOf(string id, JsonPlan line) => line.IsObject
                ? JsonPlan.Row(
                    Device, id, (SlotCount, count),
                    (Slot, line["slot"]), (Station, line["station"]), (PowerDbm, line["power_dbm"]))
                : JsonPlan.Row(Device, id, (Slot, line), (SlotCount, count));

            return json.Needed("devices").ById().Select(device => RowOf(device.Id, device.Value));
        }

        var lines = new ScheduledDevice[devices.Ids.Count];
        int? slotCount = null;
        PlanFile.Scan(input, new PlanShape([Device, Slot], [Station, PowerDbm, SlotCount], Rows), devices, row =>
        {
            var line = new ScheduledDevice(row.Whole(Slot) - firstNumber, row.Given(Station), row.Number(PowerDbm));
            slotCount = row.Agreed(SlotCount, row.Whole(SlotCount), slotCount);
            if (devices.FindOnce(row.Text(Device)) is int device)
            {
                lines[device] = line;
            }
        });
        return (lines, slotCount);
    }

    public (int?[] ChannelOf, int? Channels, double? Barring) ReadAccess()
    {
        static IEnumerable<PlanRow> Rows(JsonPlan json)
        {
            (JsonPlan count, JsonPlan factor) = (json["channels"], json["barring"]);
            return json.Needed("devices").ById()
                .Select(each => JsonPlan.Row(Device, each.Id, (Channel, each.Value), (ChannelCount, count), (Barring, factor)));
        }

        var channelOf = new int?[devices.Ids.Count];
        (int? channels, double? barring) = (null, null);
        PlanFile.Scan(input, new PlanShape([Device, Channel], [ChannelCount, Barring], Rows), devices, row =>
        {
            int? channel = row.Whole(Channel) - firstNumber;
            channels = row.Agreed(ChannelCount, row.Whole(ChannelCount), channels);
            barring = row.Agreed(Barring, row.Number(Barring), barring);
            if (devices.FindOnce(row.Text(Device)) is int device)
            {
                channelOf[device] = channel;
            }
        });
        return (channelOf, channels, barring);
    }

    /// <summary>Stations and powers follow from the gains, so a plan must not state others.</summary>
    public static void CheckRadios(SlotProblem problem, ScheduledDevice[] lines, IdMatcher matcher)
    {
        foreach ((int device, ScheduledDevice line) in lines.Index())
        {
            string id = matcher.Ids[device];
            if (device >= problem.DeviceCount)
            {
                matcher.AllowMissing(device);
                if (line.Slot >= 0)
                {
                    matcher.Note("out_of_reach", id, "has a slot, and can reach no station");
                }

                continue;
            }

            (string best, double powerDbm) = (problem.StationIds[problem.StationOf(device)], problem.PowerDbm(device));
            if (line.Station is { } station && !IdMatcher.Matches(station, best))
            {
                matcher.Note(
                    "station", id, $"is put at station {UserText.Quote(station)}, and belongs to {UserText.Quote(best)}");
            }

            if (line.PowerDbm is double stated && !problem.Parameters.Allows(stated))
            {
                matcher.Note("power", id, $"is given {stated:0.##} dBm, which is outside the range of powers");
            }
            else if (line.PowerDbm is double given && Math.Abs(given - powerDbm) > PowerToleranceDb)
            {
                matcher.Note("power", id, $"is given {given:0.##} dBm, and power control gives it {powerDbm:0.##}");
            }
        }
    }
}
