namespace IoTRan.Formats;

/// <summary>Guesses which known name a user meant.</summary>
internal static class Spelling
{
    /// <summary>A sentence that suggests the likeliest name, or else lists them all.</summary>
    public static string Advice(string written, IReadOnlyList<string> known) =>
        Likeliest(written, known) is { } name ? $"Did you mean \"{name}\"?" : $"The known fields are {string.Join(", ", known)}.";

    public static string? Likeliest(string written, IReadOnlyList<string> known)
    {
        string plain = Plain(written);
        int tolerated = (plain.Length + 1) / 4;
        string nearest = known.MinBy(name => EditDistance(plain, Plain(name)))!;
        if (EditDistance(plain, Plain(nearest)) <= tolerated)
        {
            return nearest;
        }

        // A name without its unit, or shortened: "radius", "lat".
        return known.FirstOrDefault(name => plain.Length >= 3 && Plain(name).StartsWith(plain, StringComparison.Ordinal));
    }

    private static string Plain(string name) => string.Concat(ColumnNames.Plain(name).Take(64));

    private static int EditDistance(string from, string to)
    {
        int[] above = [.. Enumerable.Range(0, to.Length + 1)];
        for (int row = 1; row <= from.Length; row++)
        {
            var current = new int[to.Length + 1];
            current[0] = row;
            for (int column = 1; column <= to.Length; column++)
            {
                int replace = above[column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1);
                current[column] = Math.Min(replace, 1 + Math.Min(above[column], current[column - 1]));
            }

            above = current;
        }

        return above[^1];
    }
}
