using System.Text.Json.Serialization;

namespace IoTRan.WebConsole.Parts;

/// <param name="Label">With the unit.</param>
/// <param name="Kind">How it is ticked.</param>
public sealed record Axis(string Label, AxisKind Kind = AxisKind.FromZero)
{
    /// <summary>
    /// Its values are Unix milliseconds. Its curves only gain points at their ends, and lose them at their starts.
    /// </summary>
    public static Axis Time { get; } = new("", AxisKind.Time);

    public static Axis Whole(string label) => new(label, AxisKind.Whole);
}

[JsonConverter(typeof(JsonStringEnumConverter))]
public enum AxisKind
{
    FromZero,
    Floating,
    Whole,
    Time,
}

/// <summary>A chart's curve. Points are fetched by their index, since a chart in time needs only the newest.</summary>
public sealed record Curve(string Name, int Count, Func<int, double> XAt, Func<int, double?> YAt)
{
    /// <summary>One of the style sheet's. Default: by its place among the chart's curves.</summary>
    public string? Colour { get; init; }

    public bool IsBars { get; init; }

    public static Curve Of<T>(string name, IReadOnlyList<T> items, Func<T, double> x, Func<T, double?> y) =>
        new(name, items.Count, index => x(items[index]), index => y(items[index]));

    /// <summary>How often each value occurs.</summary>
    public static Curve Tally(string name, IEnumerable<double> values)
    {
        KeyValuePair<double, int>[] amounts = [.. values.CountBy(value => value).OrderBy(each => each.Key)];
        return Of(name, amounts, each => each.Key, each => each.Value) with { IsBars = true };
    }
}
