using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Plan.Slots;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK slots: the latest schedule, as "plan slots" gives it, and with margins.</summary>
internal static class ShowSlots
{
    private const int MostNamed = 10;
    private const string Margin = "margin_db";

    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        var request = new GetSlotPlanRequest { Network = network, Station = station ?? "" };
        var plan = await parsed.CallAsync((silo, options) => silo.GetSlotPlanAsync(request, options), cancellation);
        Dictionary<string, DeviceLine> byId = plan.Schedules
            .SelectMany(each => each.Devices, (each, device) =>
                new DeviceLine(device.Device, each.Station, (int)device.Slot, device.PowerDbm))
            .Concat(plan.OutOfReach.Select(device => new DeviceLine(device.Device, device.Station)))
            .DistinctBy(line => line.Id)
            .ToDictionary(line => line.Id);
        DeviceLine[] lines = Array.ConvertAll(Ids.Sorted(byId.Keys), id => byId[id]);
        if (plan.Fault.Length > 0)
        {
            parsed.Warn($"this schedule is not being kept up to date: {plan.Fault}");
        }

        Dictionary<string, double?> marginsDb = plan.Schedules
            .SelectMany(each => each.Devices)
            .Where(device => device.HasMarginDb)
            .ToDictionary(device => device.Device, device => (double?)Math.Round(device.MarginDb, 2));
        double?[] margins = Array.ConvertAll(lines, line => marginsDb.GetValueOrDefault(line.Id));
        FigureTable asPlanned = PlanTables.Slots(lines, (int)plan.Slots);
        var table = new FigureTable(
            [.. asPlanned.Header, Margin],
            asPlanned.Rows.Zip(margins, object?[] (row, marginDb) => [.. row, marginDb]));
        output.Deliver(table, () => ToJson(plan, lines, margins), Describe(network, plan, lines, margins));
    }

    private static JsonObject ToJson(GetSlotPlanResponse plan, DeviceLine[] lines, double?[] marginsDb)
    {
        JsonObject devices = DeviceLine.ToJson(lines);
        foreach ((DeviceLine line, double? marginDb) in lines.Zip(marginsDb))
        {
            devices[line.Id]![Margin] = marginDb;
        }

        JsonObject json = plan.ToJson(except: nameof(plan.Schedules));
        json["devices"] = devices;
        json["out_of_reach"] = plan.OutOfReach.Select(device => device.Device).ToJsonArray();
        json["fault"] = plan.Fault.Length > 0 ? plan.Fault : null;
        return json;
    }

    private static IEnumerable<string> Describe(
        string network, GetSlotPlanResponse plan, DeviceLine[] lines, double?[] marginsDb)
    {
        string[] heldBack = plan.HeldBack
            ? [$"A schedule is held back, as {network} is not live. See: iotran advice {network}"]
            : [];
        if (plan.Version == 0)
        {
            return [$"No schedule is in force{WhyNone(plan)}.", .. heldBack];
        }

        IEnumerable<string[]> rows = lines.Zip(marginsDb, string[] (line, marginDb) =>
            [line.Id, line.Station!, $"{line.Slot}", $"{line.PowerDbm:0.0}", $"{marginDb:0.0}"]);
        string unreached = plan.OutOfReach.Count > 0 ? $" {plan.OutOfReach.Count} out of reach." : "";
        return
        [
            .. Summaries.Columns(["device", "station", "slot", "power_dbm", Margin], rows),
            $"Version {plan.Version}, by {plan.Method}: {Words.Count(plan.Slots, "slot")}{Verdict(plan)}. "
                + $"It moved {Words.Count(plan.Moved, "device")}.{unreached}",
            .. SlotReport.Bound(plan.BoundDevices),
            .. heldBack,
        ];
    }

    private static string WhyNone(GetSlotPlanResponse plan)
    {
        int heard = plan.FailingDevices.Count + plan.OutOfReach.Count;
        return plan switch
        {
            _ when heard > 0 => $" for the {Words.Count(heard, "device")} that stations have heard",
            { Settled: true } => ": no station has reported a device that it has \"heard\"",
            _ => " yet",
        };
    }

    private static string Verdict(GetSlotPlanResponse plan) => plan switch
    {
        { FailingDevices.Count: > 0 } => $", NO LONGER VALID for {UserText.Named(plan.FailingDevices, MostNamed)}",
        { Valid: false } => ", which may no longer be valid",
        { Settled: false, HeldBack: false } => ", and a newer one may follow",
        { ProvenOptimal: true } => ", proven optimal",
        _ => "",
    };
}
