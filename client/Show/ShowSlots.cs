using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Plan.Slots;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK slots: the latest schedule, in the shape that "plan slots" gives it.</summary>
internal static class ShowSlots
{
    private const int MostNamed = 10;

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

        output.Deliver(
            PlanTables.Slots(lines, (int)plan.Slots), () => ToJson(plan, lines), Describe(network, plan, lines));
    }

    private static JsonObject ToJson(GetSlotPlanResponse plan, DeviceLine[] lines)
    {
        JsonObject json = plan.ToJson();
        json.Remove("schedules");
        json["devices"] = DeviceLine.ToJson(lines);
        json["out_of_reach"] = plan.OutOfReach.Select(device => device.Device).ToJsonArray();
        json["fault"] = plan.Fault.Length > 0 ? plan.Fault : null;
        return json;
    }

    private static IEnumerable<string> Describe(string network, GetSlotPlanResponse plan, DeviceLine[] lines)
    {
        string[] heldBack = plan.HeldBack
            ? [$"A schedule is held back, as {network} is not live. See: iotran advice {network}"]
            : [];
        if (plan.Version == 0)
        {
            return [$"No schedule is in force{WhyNone(plan)}.", .. heldBack];
        }

        IEnumerable<string[]> rows =
            lines.Select(line => new[] { line.Id, line.Station!, $"{line.Slot}", $"{line.PowerDbm:0.0}" });
        string unreached = plan.OutOfReach.Count > 0 ? $" {plan.OutOfReach.Count} out of reach." : "";
        return
        [
            .. Summaries.Columns(["device", "station", "slot", "power_dbm"], rows),
            $"Version {plan.Version}, by {plan.Method}: {Summaries.Count(plan.Slots, "slot")}{Verdict(plan)}. "
                + $"It moved {Summaries.Count(plan.Moved, "device")}.{unreached}",
            .. SlotReport.Bound(plan.BoundDevices),
            .. heldBack,
        ];
    }

    private static string WhyNone(GetSlotPlanResponse plan)
    {
        int heard = plan.FailingDevices.Count + plan.OutOfReach.Count;
        return plan switch
        {
            _ when heard > 0 => $" for the {Summaries.Count(heard, "device")} that stations have heard",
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
