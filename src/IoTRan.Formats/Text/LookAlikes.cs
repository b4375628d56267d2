using System.Text.RegularExpressions;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>Ids are compared exactly, so in a file that declares none, a slip in one makes a new station or device.</summary>
public static partial class LookAlikes
{
    public const string AccentAdvice = "One has its accents as characters of their own, as macOS may write them.";

    public static IEnumerable<string> Warnings(string kind, IEnumerable<string> distinctIds)
    {
        string[] Warning(string first, string second, string cause = "") =>
            [$"{UserText.Quote(first)} and {UserText.Quote(second)} are taken for two {kind}s. {cause}"
                + "If they are one, spell them alike."];

        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> accented = [];
        foreach (string id in distinctIds)
        {
            if (!seen.TryAdd(id.TrimEnd('.'), id))
            {
                return Warning(seen[id.TrimEnd('.')], id);
            }

            string outline = Outline(id);
            if (outline != id && !accented.TryAdd(outline, id) && DifferInAccentForm(accented[outline], id))
            {
                return Warning(accented[outline], id, $"{AccentAdvice} ");
            }
        }

        return [];
    }

    /// <summary>Whether only their accented letters differ, which one writes whole and the other as letter and accent.</summary>
    public static bool DifferInAccentForm(string first, string second) =>
        HasLooseAccent(first) != HasLooseAccent(second) && Outline(first) == Outline(second);

    // The programs run without ICU, where string.Normalize changes nothing. So all accented Latin letters count as one.
    private static string Outline(string id) => AccentedLetter().Replace(id, "\0");

    private static bool HasLooseAccent(string id) => id.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    [GeneratedRegex(@"[A-Za-z][\u0300-\u036F]+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex AccentedLetter();
}
