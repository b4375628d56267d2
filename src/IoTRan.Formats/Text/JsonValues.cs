using System.Text.Json;
using System.Text.RegularExpressions;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>Reads single JSON values the same way in every format.</summary>
internal static partial class JsonValues
{
    private const int LongestReason = 200;

    /// <summary>Puts quotes around NaN and Infinity, which Python writes bare although JSON has no such words.</summary>
    public static string QuoteNonFinite(string json) =>
        json.Contains("nan", StringComparison.OrdinalIgnoreCase)
        || json.Contains("inf", StringComparison.OrdinalIgnoreCase)
            ? StringOrNonFinite().Replace(json, match => match.ValueSpan[0] == '"' ? match.Value : $"\"{match.Value}\"")
            : json;

    /// <summary>A string, or a number as it was written. Null for anything else.</summary>
    public static string? AsText(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number => value.GetRawText(),
        _ => null,
    };

    public static double? AsNumber(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A whole number that is not negative, however it is written: 2, 2.0 or 2e0.</summary>
    public static uint? AsCount(this JsonElement value) =>
        value.AsNumber() is >= 0 and <= uint.MaxValue and double number && double.IsInteger(number) ? (uint)number : null;

    /// <summary>Likewise for one that may be negative.</summary>
    public static int? AsInteger(this JsonElement value) =>
        value.AsNumber() is >= int.MinValue and <= int.MaxValue and double number && double.IsInteger(number)
            ? (int)number
            : null;

    /// <summary>The value as a message shows it.</summary>
    public static string Shown(this JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        JsonValueKind.String => $"the text {UserText.Quote(value.GetString()!)}",
        _ => UserText.Quote(value.GetRawText()).Trim('"'),
    };

    /// <summary>The parser's reason, without its advice for programmers and its positions that count from 0.</summary>
    public static string FaultOf(JsonException failure)
    {
        string reason = ParserAsides().Replace(failure.Message, "");
        return "not valid JSON. " + (reason.Length > LongestReason ? $"{reason[..LongestReason]}..." : reason);
    }

    [GeneratedRegex("""
        "(\\.|[^"\\])*"|[-+]?\b(nan|infinity|inf)\b
        """, RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex StringOrNonFinite();

    [GeneratedRegex(@" LineNumber: .*| Change the reader options\.|,? when isFinalBlock is true|\p{Cc}")]
    private static partial Regex ParserAsides();
}
