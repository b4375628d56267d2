using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>One line of a stream cannot be used, but the next may be fine. The message does not name the line.</summary>
public sealed class BadLineException(string message, string reason = "malformed") : Exception(message)
{
    /// <summary>What a <see cref="SkipTally"/> counts it under.</summary>
    public string Reason => reason;

    /// <summary>For a table's field. The problem goes on from its column's name and its text.</summary>
    public static BadLineException InField(string column, string text, string problem, string reason) =>
        new($"field {UserText.Quote(column)}: {UserText.Quote(text)} {problem}", reason);
}
