namespace IoTRan.WebConsole.Live;

/// <param name="Text">For the user.</param>
/// <param name="IsStale">The silo did not answer. Otherwise it refused.</param>
public sealed record Trouble(string Text, bool IsStale);
