namespace IoTRan.Formats;

/// <summary>What a file held, how many bad rows were skipped, and what the user should know of how it was read.</summary>
public sealed record FileRows<T>(IReadOnlyList<T> Rows, int Skipped, IReadOnlyList<string> Warnings);
