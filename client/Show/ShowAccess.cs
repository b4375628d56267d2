using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api.V1;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Plan.Access;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran show NETWORK access: one station's preambles and barring factor.</summary>
internal static class ShowAccess
{
    public static async Task RunAsync(
        ParseResult parsed, ResultOutput output, string network, string? station, CancellationToken cancellation)
    {
        var request = new GetAccessPlanRequest
        {
            Network = network,
            Station = station ?? throw new BadInputException("Each station has its own preambles. Name one with --station S."),
        };
        var plan = await parsed.CallAsync((silo, options) => silo.GetAccessPlanAsync(request, options), cancellation);
        (string Id, int? Channel)[] devices = [.. Ids.Sorted(plan.Devices.Keys).Select(id => (id, (int?)plan.Devices[id]))];
        output.Deliver(
            PlanTables.Access(devices, successRates: null, (int)plan.Channels, plan.Barring),
            () => ToJson(plan, devices),
            [.. DeviceChannels.Listing(devices), .. Sentences(plan)]);
        if (plan.Fault.Length > 0)
        {
            parsed.Warn(plan.Fault);
        }
    }

    private static JsonObject ToJson(GetAccessPlanResponse plan, (string Id, int? Channel)[] devices)
    {
        JsonObject json = plan.ToJson();
        json.Remove("uniform_collision_weight", out JsonNode? uniform);
        json["uniform"] = new JsonObject { ["collision_weight"] = uniform };
        json["devices"] = DeviceChannels.ToJson(devices);
        json["fault"] = plan.Fault.Length > 0 ? plan.Fault : null;
        return json;
    }

    private static IEnumerable<string> Sentences(GetAccessPlanResponse plan)
    {
        yield return $"{DeviceChannels.Headline(plan.Devices.Count, (int)plan.Channels, plan.Method, plan.Barring)}.";
        if (plan.HasNeededChannels)
        {
            yield return $"Its devices need {Words.Count(plan.NeededChannels, "channel")}.";
        }

        if (plan.CellOffsetDb != 0)
        {
            yield return $"To even out the cells, devices take it for {Math.Abs(plan.CellOffsetDb)} dB "
                + $"{(plan.CellOffsetDb > 0 ? "weaker" : "stronger")} than it is.";
        }

        if (plan.HeldBack)
        {
            yield return "A newer plan is held back, as the network is not live. \"iotran advice\" shows it.";
        }

        if (!plan.HasCollisionWeight)
        {
            yield return "No whole epoch of activity has been reported since the station last started.";
            yield break;
        }

        yield return $"After {Words.Count((long)plan.Epochs, "epoch")}, the estimated collision weight is "
            + $"{plan.CollisionWeight:G4}. Uniform random choice has {plan.UniformCollisionWeight:G4}.";
        if (plan.HeldBack)
        {
            yield break;
        }

        yield return $"The last epoch had {plan.Throughput:G4} successes per slot{(plan.Censored ? ", and was censored" : "")}. "
            + $"The last replan moved {Words.Count(plan.Moved, "device")}{(plan.Settled ? "" : ", and more may follow")}.";
    }
}
