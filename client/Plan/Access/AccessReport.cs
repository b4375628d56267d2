using System.Text.Json.Nodes;
using IoTRan.Access;
using IoTRan.Access.Barring;
using IoTRan.Access.Model;
using IoTRan.Access.Planning;
using IoTRan.Cli.Results;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan.Access;

/// <summary>A plan beside random choice: as a table, as JSON and in words.</summary>
internal sealed class AccessReport(AccessInput input, AccessPlanOptions options, AccessPlanResult plan)
{
    // A plan whose factor costs it more than this share of its throughput gets a warning.
    private const double NotableLoss = 0.1;

    private readonly AccessProblem _problem = input.Problem;
    private readonly int _channels = plan.ChannelCount;
    private readonly Proof? _proof = plan.Plan.Proof;
    private readonly PlanScore _uniform =
        PlanScore.Of(MethodPlan.Uniform(input.Problem, plan.ChannelCount), input.Problem);
    private readonly (string Id, int? Channel)[] _devices =
        [.. input.DeviceIds.Select((id, device) => (id, plan.Plan.ChannelOf?[device]))];

    private bool IsReconstruction => options.Method is AccessMethod.Mmpc or AccessMethod.Mspc;

    // Random choice never meets a target of 0.
    private double? UniformChannels =>
        FewestChannels.ForUniformChoice(_problem.Weights, options.Target!.Value) is var count && double.IsFinite(count)
            ? count
            : null;

    public FigureTable ToTable() => PlanTables.Access(_devices, plan.Score.SuccessRates, _channels, plan.Barring);

    public JsonObject ToJson()
    {
        JsonObject json = ToJson(plan.Score);
        json.Insert(0, "channels", _channels);
        json["lower_bound"] = plan.LowerBound;
        json["proven_optimal"] = plan.IsProvenOptimal;
        json["collision_rate_bound"] = plan.CollisionWeight / _channels;
        json["independent_collision_rate"] =
            plan.Plan.ChannelOf is { } channelOf ? _problem.Weights.IndependentRate(channelOf, _channels) : null;
        json["success_rates_from"] =
            _problem switch { { Trace: not null } => "trace", { ActiveChances: not null } => "rates", _ => "pairs" };
        json["method"] = options.MethodName;
        json["reconstruction"] = IsReconstruction;
        json.AddProof(_proof, finished: _proof?.Gap > 0 ? "within_gap" : "optimal");
        json["uniform"] = ToJson(_uniform);
        json["held_out"] = plan.HeldOut is null ? null : ToJson(plan.HeldOut);
        json["target"] = options.Target is null ? null : new JsonObject
        {
            ["collision_rate_bound"] = options.Target,
            ["proven_least_channels"] = plan.ProvenLeastChannels,
            ["uniform_channels"] = UniformChannels,
            ["lte_preambles"] = PreambleCounts.LteAtLeast(_channels),
            ["nb_iot_subcarriers"] = PreambleCounts.NbIotAtLeast(_channels),
        };
        json["slots"] = _problem.Trace?.Slots;
        json["mean_active"] = _problem.MeanActive;
        json["skipped"] = input.Files.Skipped;
        json["devices"] = DeviceChannels.ToJson(_devices);
        return json;
    }

    public IEnumerable<string> Lines() =>
    [
        .. DeviceChannels.Listing(_devices),
        $"{DeviceChannels.Headline(_devices.Length, _channels, options.MethodName, plan.Barring)}.",
        .. Summaries.Columns(["", options.MethodName, "uniform random choice"], Rows()),
        .. plan.IsProvenOptimal ? ["No plan has a lower W."]
            : plan.LowerBound > 0 ? [$"No plan has a W below {plan.LowerBound:G6}."]
            : Array.Empty<string>(),
        .. ProofOutput.Lines(_proof, finished: _proof?.Gap > 0 ? "within the gap" : "optimal"),
        .. Notes(),
    ];

    public IEnumerable<string> Warnings()
    {
        if (_problem.Trace is { } trace && plan.Plan.ChannelOf is { } channelOf)
        {
            BarringPolynomial load = trace.Polynomial(channelOf);
            double level = load.BestLevel();
            if (plan.Throughput < (1 - NotableLoss) * load.Throughput(level))
            {
                yield return $"a barring factor of {level} would raise this plan's throughput to "
                    + $"{load.Throughput(level):G4}. Give --barring level.";
            }
        }
    }

    private JsonObject ToJson(PlanScore score) => new()
    {
        ["barring"] = score.Barring,
        ["collision_weight"] = score.CollisionWeight,
        ["throughput"] = score.Throughput,
        ["collision_rate"] = score.CollisionRate,
        ["worst_success_rate"] = score.WorstSuccessRate,
        ["worst_device"] = input.DeviceIds[score.WorstDevice],
    };

    private JsonObject ToJson(HeldOutScore heldOut)
    {
        JsonObject json = ToJson(heldOut.Plan);
        json["slots"] = heldOut.Slots;
        json["uniform"] = ToJson(heldOut.Uniform);
        return json;
    }

    private IEnumerable<string[]> Rows()
    {
        string[] Row(string label, Func<PlanScore, string> show) => [label, show(plan.Score), show(_uniform)];

        yield return Row("Collision weight (W)", score => $"{score.CollisionWeight:G6}");
        yield return Row("Per channel (F)", score => $"{score.CollisionWeight / _channels:G4}");
        yield return Row("Barring factor", score => $"{score.Barring:G3}");
        yield return Row("Worst device's success rate", score => Figures.Percent(score.WorstSuccessRate));
        if (_problem.Trace is not null)
        {
            yield return Row("Collision rate", score => Figures.Percent(score.CollisionRate));
            yield return Row("Successes per slot, as fitted", score => $"{score.Throughput:G4}");
        }

        if (plan.HeldOut is var (slots, ours, uniform))
        {
            yield return
                [$"Successes per slot, on {slots} held out", $"{ours.Throughput:G4}", $"{uniform.Throughput:G4}"];
        }
    }

    private IEnumerable<string> Notes()
    {
        if (plan.ProvenLeastChannels is { } least)
        {
            string fewer = least == _channels ? "No plan meets it with fewer."
                : least > 1 ? $"No plan meets it with fewer than {least}."
                : "Fewer are not ruled out.";
            yield return $"The target of {options.Target} is met by {Words.Count(_channels, "channel")}. {fewer} "
                + $"Random choice {(UniformChannels is { } needed ? $"needs {needed}" : "never meets it")}.";
            yield return (PreambleCounts.LteAtLeast(_channels), PreambleCounts.NbIotAtLeast(_channels)) switch
            {
                (int lte, int nbIot) =>
                    $"The next setting up is {lte} preambles in LTE, and {nbIot} subcarriers in NB-IoT.",
                (int lte, null) => $"The next setting up is {lte} preambles in LTE. NB-IoT has none so large.",
                _ => "Neither LTE nor NB-IoT has so many preambles.",
            };
        }

        if (IsReconstruction)
        {
            yield return $"{options.MethodName} is a reconstruction, "
                + "which has not been checked against its authors' paper.";
        }

        if (_problem.Trace is null)
        {
            yield return _problem.ActiveChances is null
                ? "Success rates are rough estimates, as pairs do not tell how often a device is active. Give --rates."
                : "Success rates are estimates. A trace gives them exactly, with the throughput.";
        }
        else if (plan.HeldOut is null)
        {
            yield return "The trace is too short to hold any of it out.";
        }
    }
}
