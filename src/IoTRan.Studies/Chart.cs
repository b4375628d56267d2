namespace IoTRan.Studies;

/// <summary>One plot of a study, and its rows in the table. Numbers along x make lines, and names make bars.</summary>
/// <param name="Name">Goes into the file's name.</param>
/// <param name="Title">Says what is shown, and in which setting.</param>
/// <param name="XLabel">What is varied, with its unit.</param>
/// <param name="YLabel">What is measured, with its unit.</param>
public sealed record Chart(string Name, string Title, string XLabel, string YLabel)
{
    public bool IsLogX { get; init; }

    /// <summary>Makes the values' axis logarithmic. Smaller values, such as 0, are drawn at this one.</summary>
    public double? LogFloor { get; init; }

    /// <summary>A point of a line.</summary>
    public Measurement At(string series, double x, double? value) => new(new Place(this, series, x, Category: null), value);

    /// <summary>One of a category's bars.</summary>
    public Measurement At(string series, string category, double? value) =>
        new(new Place(this, series, X: null, category), value);

    /// <summary>A category's only bar.</summary>
    public Measurement At(string category, double? value) => At(series: "", category, value);
}

/// <summary>Where in a chart a value belongs: at a number along x, or else in a category.</summary>
public sealed record Place(Chart Chart, string Series, double? X, string? Category);

/// <summary>A value that is null or not finite does not exist in this run, and does not count.</summary>
public sealed record Measurement(Place Place, double? Value);
