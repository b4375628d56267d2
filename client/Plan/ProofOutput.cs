using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Cli.Plan;

/// <summary>How a solver's bound, gap and status are told.</summary>
internal static class ProofOutput
{
    public static ControllerException OutOfTime() =>
        new("The linear program was not solved within the time limit. Give a larger --time-limit.");

    /// <summary>A method without a proof has the same fields, as null.</summary>
    public static JsonObject AddProof(this JsonObject json, Proof? proof, string finished = "optimal")
    {
        json["bound"] = proof?.Bound;
        json["gap"] = proof?.Gap;
        json["status"] = proof is null ? null : proof.IsFinished ? finished : "time_limit";
        return json;
    }

    public static IEnumerable<string> Lines(Proof? proof, string finished = "optimal") => proof is null ? [] :
    [
        $"Solver: {(proof.IsFinished ? finished : "stopped at the time limit")}, "
            + $"bound {proof.Bound:G9}, gap {100 * proof.Gap:0.###}%.",
    ];
}
