using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Paper;
using IoTRan.Uplink.Planning;

namespace IoTRan.Control.Uplink;

/// <summary>A network's uplink as its operator declared it. Measurements go on top of its rates.</summary>
public sealed record UplinkLoopSettings(UplinkProblem Declared, UplinkMethod Method)
{
    private const int MostWarnings = 5;

    /// <summary>Null if the network has no uplink.</summary>
    public static UplinkLoopSettings? Of(Network valid) =>
        valid.Uplink is null ? null : new(valid.Uplink.ToProblem(), Profile.Of(valid).Uplink);

    /// <summary>Why the method cannot run on so large an uplink, or null.</summary>
    public string? Fault()
    {
        try
        {
            if (Method == UplinkMethod.Paper)
            {
                IterativeOptimisation.RequireWithinLimit(Declared.Traffic.Count, Declared.Aggregators.Length);
            }

            return null;
        }
        catch (BadInputException tooLarge)
        {
            return $"uplink.method: {tooLarge.Message}";
        }
    }

    public IEnumerable<string> Warnings() =>
        Feasibility.Faults(Declared).Take(MostWarnings).Select(fault => $"uplink: {fault}");
}
