using System.IO.Enumeration;

namespace IoTRan.Formats;

/// <summary>Ids as a user lists them, in any case, with * and ? as wildcards. An empty list takes in every id.</summary>
public sealed class IdPatterns(IReadOnlyList<string> patterns)
{
    public static IdPatterns All { get; } = new([]);

    public bool IsGiven => patterns.Count > 0;

    public bool Match(string id) => !IsGiven || patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, id));
}
