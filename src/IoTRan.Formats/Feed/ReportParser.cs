using System.Text.Json;
using Google.Protobuf.Collections;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Formats;

/// <summary>Reads the field of a feed's line that holds one of a station's reports.</summary>
internal static class ReportParser
{
    /// <summary>Null for energy of which no channel was measured.</summary>
    /// <exception cref="BadLineException">The field is no such report.</exception>
    public static Report? Parse(string name, JsonField field, double offsetDb) => name switch
    {
        "using" => new() { Using = new() { Channels = { Channels(field) } } },
        "demand" => new() { Demand = ChannelOrCount(field) },
        "want" => new() { Want = new() { Channels = { Channels(field) } } },
        "heard" => new() { Heard = ReadHeard(field) },
        "activity" => new() { Activity = ReadActivity(field.Object("slots and active")) },
        "neighbours" => new() { Neighbours = ReadNeighbours(field, offsetDb) },
        "airtime" => new() { Airtime = field.Number() },
        "energy" => ReadEnergy(field, offsetDb) is { Dbm.Count: > 0 } energy ? new() { Energy = energy } : null,
        _ => new() { Delivery = ReadDelivery(field.Object("channel, sent and delivered")) },
    };

    // The controller says whether it suits the network.
    private static uint ChannelOrCount(JsonField field) =>
        field.Value.AsCount() is <= int.MaxValue - BandPlan.MostChannels and uint count
            ? count
            : throw field.NotA("allowed", $"Give a whole number from 0 to {BandPlan.MostChannels}, without quotes.");

    private static uint[] Channels(JsonField list)
    {
        uint[] channels = [.. list.List("channels").Select(ChannelOrCount).Distinct().Order()];
        return channels is [.., >= BandPlan.MostChannels and var highest]
            ? throw list.Fault($"no network has a channel {highest}. Give channels that this one has.")
            : channels;
    }

    private static Heard ReadHeard(JsonField list)
    {
        IEnumerable<HeardDevice> devices = list.List("devices").Select(entry => new HeardDevice
        {
            Device = entry.Object("device and gain_db")["device"].Id(),
            GainDb = entry["gain_db"].Number(),
            Measured = entry["measured"].Exists ? ReadMeasured(entry["measured"]) : null,
        });
        var heard = new Heard { Devices = { devices } };
        return HeardRules.FaultOf(heard) is { } fault ? throw new BadLineException(fault) : heard;
    }

    private static Measured ReadMeasured(JsonField measured) => new LinkStatistics(
        measured.Object("spread_db, frames_sent, frames_received and tx_power_dbm")["spread_db"].Number(),
        measured["frames_sent"].Number(),
        measured["frames_received"].Number(),
        measured["tx_power_dbm"].Number(),
        measured["sensitivity_dbm"].Exists ? measured["sensitivity_dbm"].Number() : null).ToMessage();

    private static Activity ReadActivity(JsonField window)
    {
        var activity = new Activity { Slots = window["slots"].Count(), Censored = window["censored"].Flag() };
        activity.Active.Add(window["active"].List("active slots").Select(slot => new ActiveSlot
        {
            Slot = slot.Object("slot and devices")["slot"].Count(),
            Devices = { slot["devices"].List("ids").Select(device => device.Id()) },
            Collisions = slot["collisions"].Exists ? slot["collisions"].Count() : 0,
        }));
        return ActivityRules.FaultOf(activity) is { } fault ? throw new BadLineException(fault) : activity;
    }

    private static NeighbourLevels ReadNeighbours(JsonField list, double offsetDb)
    {
        IEnumerable<NeighbourLevel> stations = list.List("stations").Select(entry => new NeighbourLevel
        {
            Station = entry.Object("station and dbm")["station"].Id(),
            Dbm = entry["dbm"].Number() + offsetDb,
        });
        var neighbours = new NeighbourLevels { Stations = { stations } };
        return NeighbourRules.FaultOf(neighbours) is { } fault ? throw new BadLineException(fault) : neighbours;
    }

    private static Delivery ReadDelivery(JsonField delivery) => new()
    {
        Channel = delivery["channel"].Count(),
        Sent = delivery["sent"].Count(),
        Delivered = delivery["delivered"].Count(),
    };

    // The gaps stay in the run, since only the controller knows which channel follows which.
    private static Energy ReadEnergy(JsonField run, double offsetDb)
    {
        uint firstChannel = ChannelOrCount(run.Object("first_channel and dbm")["first_channel"]);
        if (run["dbm"].Value is not { ValueKind: JsonValueKind.Array } dbm
            || dbm.GetArrayLength() is 0 or > BandPlan.MostChannels)
        {
            throw run["dbm"].Fault($"give a list of 1 to {BandPlan.MostChannels} levels, one per channel.");
        }

        var energy = new Energy
        {
            FirstChannel = firstChannel,
            Dbm = { Measurements(run["dbm"], "a level", offsetDb) },
            PeakDbm = { Measurements(run["peak_dbm"], "a level", offsetDb) },
            Busy = { Measurements(run["busy"], "a share", offset: 0) },
        };
        if (run["floor_db"] is { Exists: true } floor)
        {
            energy.FloorDb = (float)(floor.Number() + offsetDb);
        }

        if (run["busy_above_floor_db"] is { Exists: true } margin)
        {
            energy.BusyAboveFloorDb = (float)margin.Number();
        }

        TrimUnmeasuredEnd(energy);
        return energy;
    }

    private static IEnumerable<float> Measurements(JsonField list, string kind, double offset) => list.Exists
        ? list.List("values").Select(item => Measurement(item.Value, offset)
            ?? throw item.NotA(kind, "Give a number, or null if it was not measured."))
        : [];

    private static float? Measurement(JsonElement value, double offset)
    {
        if (value.AsNumber() is { } number)
        {
            // An absurd level must stay finite, so that it is refused rather than taken for an overflow.
            return (float)Math.Clamp(number + offset, float.MinValue, float.MaxValue);
        }

        // No working receiver reads no power at all, so -Infinity was not measured either.
        string? word = value.ValueKind == JsonValueKind.Null ? "null" : value.AsText();
        return word?.ToLowerInvariant().TrimStart('+') switch
        {
            "null" or "-infinity" or "-inf" => Limits.NotMeasured,
            "nan" or "-nan" or "infinity" or "inf" => float.NaN,
            _ => null,
        };
    }

    // A radio may pad its list past the network's last channel. Lists that differ in length stay so, to be refused.
    private static void TrimUnmeasuredEnd(Energy energy)
    {
        List<RepeatedField<float>> lists = [energy.Dbm, energy.PeakDbm, energy.Busy];
        lists.RemoveAll(list => list.Count == 0);
        while (energy.Dbm is [.., Limits.NotMeasured] && lists.TrueForAll(list => list.Count == energy.Dbm.Count))
        {
            lists.ForEach(list => list.RemoveAt(list.Count - 1));
        }
    }
}
