using System.Text.Json.Nodes;
using IoTRan.Adapters.Mqtt;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan.Uplink;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>Writes the controller's answers as the feed's lines, and flushes each before the agent confirms it.</summary>
internal sealed class FeedPrinter(TextWriter output, FeedLog log) : IRadioListener
{
    private readonly Dictionary<string, JsonNode> _orderByStation = [];
    private readonly Lock _writing = new();

    /// <summary>Gets every line too, and each renewal, for radios behind a broker.</summary>
    public DecisionOutbox? Relay { get; init; }

    public static JsonObject VerdictsOf(ChannelSet free, ChannelSet busy, AllocatorBrief? brief) => new()
    {
        ["free"] = free.ToJsonArray(),
        ["busy"] = busy.ToJsonArray(),
        ["available"] = brief?.Available.ToJsonArray(),
        ["headroom_db"] = brief?.HeadroomDb.Select(headroomDb => Math.Round(headroomDb, 1)).ToJsonArray(),
        ["held"] = brief?.Held.ToJsonArray(),
        ["demand"] = brief?.Demand,
        ["neighbours"] = brief?.Neighbours.ToJsonArray(),
    };

    public void OnChannels(ChannelChange change)
    {
        Print(LineOf(change));
        OnRenewal(change);
    }

    public void OnRenewal(ChannelChange change) => Relay?.SendChannels(LineOf(change), change);

    public void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
    {
        var order = new JsonObject { ["bands"] = bands.ToJsonArray(), ["all_at_once"] = allAtOnce ? true : null };
        if (!JsonNode.DeepEquals(order, _orderByStation.GetValueOrDefault(station)))
        {
            _orderByStation[station] = order.DeepClone();
            Write(station, "sense", order);
        }
    }

    public void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief) =>
        Write(station, "verdicts", VerdictsOf(free, busy, brief));

    public void OnSchedule(Schedule schedule) => Write(schedule.Station, "schedule", new JsonObject
    {
        ["version"] = schedule.Version,
        ["slots"] = schedule.Slots,
        ["devices"] = schedule.Devices.ToJsonObject(
            each => each.Device, each => new JsonObject { ["slot"] = each.Slot, ["power_dbm"] = each.PowerDbm }),
        ["from_period"] = schedule.FromPeriod,
        ["from_unix_us"] = schedule.FromUnixUs,
        ["slot_us"] = schedule.SlotUs,
    });

    public void OnAccess(AccessUpdate update) => Write(update.Station, "access", new JsonObject
    {
        ["barring"] = update.Barring,
        ["moved"] = update.Moved.ToJsonObject(each => each.Key, each => each.Value),
        ["channels"] = update.Channels,
        ["carriers"] = update.Carriers.Count > 0 ? update.Carriers.ToJsonArray() : null,
        ["cell_offset_db"] = update.CellOffsetDb != 0 ? update.CellOffsetDb : null,
        ["forgotten"] = update.Forgotten.Count > 0 ? update.Forgotten.ToJsonArray() : null,
        ["whole"] = update.Whole ? true : null,
    });

    public void OnUplink(UplinkOrders orders)
    {
        JsonObject line = orders.Aggregator is [_, ..] id ? new() { ["aggregator"] = id } : new() { ["server"] = true };
        line["uplink"] = new JsonObject
        {
            ["subcarriers"] = orders.HasSubcarriers ? orders.Subcarriers : null,
            ["orders"] = UplinkJson.Of(orders.Orders),
            ["version"] = orders.Version,
            ["overload"] = orders.Overload.Length > 0 ? orders.Overload : null,
            ["admitted"] = orders.Admitted.Count > 0
                ? orders.Admitted.ToJsonObject(each => each.Key, each => each.Value)
                : null,
        };
        Write(line);
    }

    public void OnSettled(uint request, bool isSettled) =>
        Write(new JsonObject { ["settle"] = request, ["settled"] = isSettled });

    public void OnRefusal(Refusal refusal) => log.Refused(
        (long)refusal.ReportId, refusal.Reason, refusal.Code == RefusalCode.UnknownStation ? refusal.Station : null);

    public void OnNotice(string notice) => log.Say(notice);

    private static JsonObject LineOf(ChannelChange change) => new()
    {
        ["station"] = change.Station,
        ["term"] = change.Stamp.Term,
        ["seq"] = change.Stamp.Seq,
        ["channels"] = change.Channels.ToJsonArray(),
        ["centres_hz"] = change.CentresHz.ToJsonArray(),
        ["reason"] = change.Reason,
    };

    // A field that is null is left out.
    private void Write(string station, string kind, JsonObject content)
    {
        foreach ((string name, _) in content.Where(field => field.Value is null).ToArray())
        {
            content.Remove(name);
        }

        Write(new JsonObject { ["station"] = station, [kind] = content });
    }

    private void Write(JsonObject line)
    {
        Print(line);
        Relay?.Send(line);
    }

    private void Print(JsonObject line)
    {
        lock (_writing)
        {
            output.Write($"{line.ToLine()}\n");
            output.Flush();
        }
    }
}
