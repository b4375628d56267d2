namespace IoTRan.Formats;

/// <summary>A file's good rows, and its name for messages.</summary>
public sealed record NamedRows<T>(string Name, IReadOnlyList<T> Rows);
