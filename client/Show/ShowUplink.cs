using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Plan.Uplink;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK uplink: the latest plan, in the shape that "plan uplink" gives it.</summary>
internal static class ShowUplink
{
    private const int MostNamed = 10;

    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        if (station is not null)
        {
            throw new BadInputException("The uplink is planned for aggregators, not for stations. Leave out --station.");
        }

        var request = new GetUplinkPlanRequest { Network = network };
        var plan = await parsed.CallAsync((silo, options) => silo.GetUplinkPlanAsync(request, options), cancellation);
        if (plan.Fault.Length > 0)
        {
            parsed.Warn($"this plan is not being kept up to date: {plan.Fault}");
        }

        JsonObject json = UplinkJson.Of(plan);
        json["overloaded"] = plan.Aggregators.Where(node => node.Overload.Length > 0).Select(node => node.Id).ToJsonArray();
        json["server_overloaded"] = plan.Server?.Overload.Length > 0;
        json["admitted"] = plan.Aggregators.Where(node => node.Admitted.Count > 0)
            .ToJsonObject(node => node.Id, node => node.Admitted.ToJsonObject(each => each.Key, each => each.Value));
        json["silent"] = plan.Aggregators.Where(node => node.Silent).Select(node => node.Id).ToJsonArray();
        json["pinned"] = plan.Aggregators.Where(node => node.Pinned).Select(node => node.Id).ToJsonArray();
        string[] unconfirmed = [.. plan.Aggregators.Where(node => !node.Confirmed).Select(node => node.Id)];
        json["unconfirmed"] = unconfirmed.ToJsonArray();
        json["server_confirmed"] = plan.Server?.Confirmed == true;
        json["settled"] = plan.Settled;
        json["held_back"] = plan.HeldBack;
        json["fault"] = plan.Fault.Length > 0 ? plan.Fault : null;
        output.Deliver(PlanTables.Uplink(plan), () => json, Describe(network, plan, unconfirmed));
    }

    private static IEnumerable<string> Describe(string network, GetUplinkPlanResponse plan, string[] unconfirmed)
    {
        foreach (string line in plan.Server is null ? ["No plan is in force."] : UplinkSummary.Lines(plan))
        {
            yield return line;
        }

        string[] barring = [.. plan.Aggregators.Where(node => node.Admitted.Count > 0).Select(node => node.Id)];
        if (barring.Length > 0)
        {
            yield return $"Less urgent packets are barred behind {UserText.Named(barring, MostNamed)}.";
        }

        if (unconfirmed.Length > 0)
        {
            yield return $"Planned, but not confirmed by {UserText.Named(unconfirmed, MostNamed)}.";
        }

        if (plan.Server is { Confirmed: false })
        {
            yield return "The server has not confirmed its orders.";
        }

        if (plan.HeldBack)
        {
            yield return $"A newer plan is held back, as {network} is not live. See: iotran advice {network}";
        }
    }
}
