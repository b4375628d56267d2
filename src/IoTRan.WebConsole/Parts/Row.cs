namespace IoTRan.WebConsole.Parts;

/// <param name="Key">
/// What the row is about. A row keeps its place in the page, and so its focus and a click that has begun.
/// </param>
/// <param name="Cells">One for each column.</param>
public sealed record Row(string Key, ValueList<Cell> Cells)
{
    public Tone Tone { get; init; }
}

/// <summary>Text, and at most one of a link, a bar and a button.</summary>
public sealed record Cell(string Text)
{
    public string? Href { get; private init; }

    /// <summary>How full its bar is, from 0 to 1.</summary>
    public double? Share { get; private init; }

    /// <summary>See <see cref="Orders"/>.</summary>
    public object? Order { get; private init; }

    /// <summary>What the button acts on, for those who cannot see its row.</summary>
    public string? Label { get; private init; }

    public static implicit operator Cell(string text) => new(text);

    public static Cell Link(string text, string href) => new(text) { Href = href };

    // Rounded, so that the table is not drawn again for a change that nobody could see.
    public static Cell Bar(string text, double share) => new(text) { Share = Math.Round(Math.Clamp(share, 0, 1), 2) };

    public static Cell Button(string text, string label, object order) => new(text) { Label = label, Order = order };
}
