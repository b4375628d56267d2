using System.Text.Json.Nodes;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>One line of a plan. A device out of reach has no slot, power or error.</summary>
internal sealed record DeviceLine(string Id, string? Station, int? Slot = null, double? PowerDbm = null, double? Error = null)
{
    public static JsonObject ToJson(IEnumerable<DeviceLine> lines) => lines.ToJsonObject(
        line => line.Id,
        line => new JsonObject { ["station"] = line.Station, ["slot"] = line.Slot, ["power_dbm"] = line.PowerDbm });
}
