using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Slots.Model;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>A schedule as a table, as JSON and in words.</summary>
internal sealed class SlotReport(SlotInput input, string method, SlotPlanResult plan)
{
    private const int MostListed = 30;
    private const int MostNamed = 20;

    // A watt, which few devices can send and few bands allow.
    private const double SuspectPowerDbm = 30;

    public FigureTable ToTable() => PlanTables.Slots(Devices(), plan.SlotCount);

    public JsonObject ToJson() => new()
    {
        ["slots"] = plan.SlotCount,
        ["lower_bound"] = plan.LowerBound,
        ["valid"] = plan.IsValid,
        ["devices"] = DeviceLine.ToJson(Devices()),
        ["method"] = method,
        ["band"] = input.Band?.Name,
        ["min_power_dbm"] = input.Problem.Parameters.LeastPowerDbm,
        ["max_power_dbm"] = input.Problem.Parameters.MostPowerDbm,
        ["proven_optimal"] = plan.IsProvenOptimal,
        ["bound_devices"] = ToArray(plan.BoundDevices),
        ["failing_devices"] = ToArray(plan.FailingDevices),
        ["out_of_reach"] = ToArray(plan.OutOfReach),
        ["lossy_devices"] = ToArray(input.Problem.LossyDevices().Select(device => input.Problem.DeviceIds[device])),
        ["mean_error"] = plan.Devices.Count > 0 ? plan.Score.MeanError : null,
        ["share_above_target"] = plan.Devices.Count > 0 ? plan.Score.ShareAboveTarget : null,
        ["scored_from"] = input.Deployment is null ? "gains" : "positions",
        ["duality_gap"] = plan.DualityGap,
        ["skipped"] = input.Files.Skipped,
    };

    public IEnumerable<string> Lines() => Listing().Concat(Sentences());

    private IEnumerable<string> Sentences()
    {
        SlotProblem problem = input.Problem;
        double periodMs = plan.SlotCount * problem.Parameters.Packet.SlotSeconds * 1000;
        string verdict = !plan.IsValid ? $"NOT VALID ({plan.FailingDevices.Count} cannot be decoded)"
            : plan.IsProvenOptimal ? "valid, and proven optimal"
            : problem.OutOfReach.Count > 0 ? $"valid, but with no slot for {problem.OutOfReach.Count} more"
            : "valid";
        yield return $"{Words.Count(problem.DeviceCount, "device")} in {Words.Count(plan.SlotCount, "slot")} "
            + $"({periodMs:G6} ms), by {method}: {verdict}.";
        foreach (string line in Bound(plan.BoundDevices))
        {
            yield return line;
        }

        if (input.Band is { } band)
        {
            yield return $"Planned for {band.Name}, with powers from {problem.Parameters.LeastPowerDbm} to "
                + $"{problem.Parameters.MostPowerDbm} dBm.";
        }

        if (plan.DualityGap is { } gap)
        {
            yield return $"The duality gap of the relaxation is {gap:G3}.";
        }

        if (problem.DeviceCount > 0)
        {
            ErrorScore score = plan.Score;
            yield return input.Deployment is null
                ? $"The file's gains alone give a mean packet error of {score.MeanError:0.0e0}. "
                    + "Fainter signals can add far more: --positions counts them."
                : $"With all interference counted, the mean packet error is {score.MeanError:0.0e0}, "
                    + $"with {Words.Count(score.AboveTarget, "device")} above the target of {score.TargetError:0.###e0}.";
        }

        double[] missChances = [.. Enumerable.Range(0, problem.DeviceCount)
            .Select(device => problem.MeasuredLinkOf(device)?.Statistics.MissChance())
            .OfType<double>()];
        if (missChances.Length > 0)
        {
            yield return $"The measurements support no mean error below {missChances.Average():0.0e0}: that counts the "
                + "frames that were missed, and half a frame more for each device. Longer measurements can show less.";
        }
    }

    public static IEnumerable<string> Bound(IReadOnlyList<string> devices) =>
        devices.Count > 1 ? [$"At least {devices.Count} are needed. No two of these can share a slot: {Named(devices)}."] : [];

    public static IEnumerable<string> Warnings(SlotProblem problem)
    {
        if (problem.OutOfReach.Where(device => device.StationId is null).ToArray() is [_, ..] unheard)
        {
            yield return $"no slot for {Words.Count(unheard.Length, "device")} that no station hears: "
                + $"{Named(unheard.Select(device => device.Id))}.";
        }

        if (problem.OutOfReach.Where(device => device.StationId is not null).ToArray() is [_, ..] capped)
        {
            yield return $"no slot for {Words.Count(capped.Length, "device")} out of reach at "
                + $"{problem.Parameters.MostPowerDbm} dBm: {Named(capped.Select(device => device.Id))}. "
                + $"The furthest needs {capped.Max(device => device.NeededPowerDbm):0.0#} dBm.";
        }

        if (problem.LossyDevices().ToArray() is [_, ..] lossy)
        {
            double mostMissed = lossy.Max(device => problem.MeasuredLinkOf(device)!.Value.Statistics.MissedShare());
            yield return $"even the best station misses up to {100 * mostMissed:0}% of the frames of "
                + $"{Words.Count(lossy.Length, "device")}: "
                + $"{Named(lossy.Select(device => problem.DeviceIds[device]))}. "
                + "Such a device is not turned down, except to the highest power allowed.";
        }

        string[] loud = [.. problem.DeviceIds.Where((_, device) => problem.PowerDbm(device) > SuspectPowerDbm)];
        if (problem.Parameters.MostPowerDbm is null && loud.Length > 0)
        {
            yield return $"more than {SuspectPowerDbm} dBm is asked of {Words.Count(loud.Length, "device")}: {Named(loud)}. "
                + "Give --max-power-dbm to leave out those that cannot send it.";
        }
    }

    public string WhyInvalid()
    {
        string advice = plan.SlotCount < plan.LowerBound
            ? $"Give --slots {plan.LowerBound} or more."
            : "Give more slots, or omit --slots.";
        return $"the plan is not valid: {Named(plan.FailingDevices)} cannot be decoded. {advice}";
    }

    private IEnumerable<string> Listing() => input.DeviceIds.Count switch
    {
        0 => [],
        > MostListed => ["For each device's station, slot and power, give --json or --out FILE.csv."],
        _ => Summaries.Columns(
            ["device", "station", "slot", "power_dbm", "error"],
            Devices().Select(line => new[]
            {
                line.Id, line.Station ?? "-", Figures.Fixed(line.Slot, 0), Figures.Fixed(line.PowerDbm, 1),
                line.Error?.ToString("0.0e0", provider: null) ?? "-",
            })),
    };

    private IEnumerable<DeviceLine> Devices()
    {
        var unreached = input.Problem.OutOfReach.ToDictionary(device => device.Id, device => device.StationId);
        return input.DeviceIds.Select(id => plan.Devices.TryGetValue(id, out DeviceSlot sends)
            ? new DeviceLine(id, sends.Station, sends.Slot, sends.PowerDbm, sends.PacketError)
            : new DeviceLine(id, unreached[id]));
    }

    // Not the generic ToJsonArray, which starts the reflecting serialiser and so doubles the time that printing takes.
    private static JsonArray ToArray(IEnumerable<string> ids) => new([.. ids.Select(id => (JsonNode)id)]);

    private static string Named(IEnumerable<string> ids) => UserText.Named(ids, MostNamed);
}
