using System.Text;

namespace IoTRan.Api;

/// <summary>Repeats a user's own text in a message.</summary>
public static class UserText
{
    // No id is cut short, or two could look the same in the audit trail.
    private const int LongestShown = StationValidator.LongestId;

    /// <summary>In quotes, on one line and cut short, so that a binary file cannot flood or garble the terminal.</summary>
    public static string Quote(string text)
    {
        if (text.Length <= LongestShown && !text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return $"\"{text}\"";
        }

        string shown = string.Concat(text.EnumerateRunes().Take(LongestShown).Select(Printable));
        return shown.Length < text.Length ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    /// <summary>Such as: "a", "b" and 3 more.</summary>
    public static string Named(IEnumerable<string> ids, int mostNamed)
    {
        string[] all = [.. ids];
        string rest = all.Length > mostNamed ? $" and {all.Length - mostNamed} more" : "";
        return string.Join(", ", all.Take(mostNamed).Select(Quote)) + rest;
    }

    private static string Printable(Rune rune) => Rune.IsControl(rune) ? "?" : rune.ToString();
}
