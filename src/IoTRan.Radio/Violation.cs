namespace IoTRan.Radio;

/// <summary>One way in which a plan breaks its problem's rules.</summary>
/// <param name="Kind">The rule, in snake_case, for scripts.</param>
/// <param name="Id">The station, device or aggregator that breaks it. Null if it is the plan as a whole.</param>
/// <param name="Message">For people, with the names in it.</param>
public sealed record Violation(string Kind, string? Id, string Message);
