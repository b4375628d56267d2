using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Score;

/// <summary>One measure of a plan.</summary>
/// <param name="Name">As in the JSON of "plan". A dot leads into an object.</param>
/// <param name="Label">For people.</param>
/// <param name="Value">Null if it does not exist.</param>
/// <param name="Bound">What no valid plan can beat. Only that of our plan is shown.</param>
internal sealed record Measure(string Name, string Label, double? Value, double? Bound = null);

/// <summary>Our plan for the same input.</summary>
/// <param name="Method">What made it.</param>
/// <param name="IsValid">Some of the papers' methods, and too few slots, can give one that is not.</param>
/// <param name="Measures">As for the other plan.</param>
internal sealed record OurPlan(string Method, bool IsValid, Measure[] Measures);

/// <summary>What was found of a plan.</summary>
/// <param name="Matcher">How its ids match the input's.</param>
/// <param name="Violations">The checker's.</param>
/// <param name="Measures">Empty if it is too broken to be measured.</param>
/// <param name="PlanOurs">Does the work when it is called.</param>
internal sealed record Judgement(
    IdMatcher Matcher, IEnumerable<Violation> Violations, Measure[] Measures, Func<OurPlan> PlanOurs)
{
    /// <summary>A station that is left out holds or knows nothing, which is allowed.</summary>
    public bool MayOmit { get; init; }
}
