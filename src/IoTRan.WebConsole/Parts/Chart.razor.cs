using System.Text.Json;
using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Parts;

/// <summary>
/// Has Plotly draw some curves, and sends it only what it lacks. That goes in an attribute, so that all of a view's
/// charts share one message to the page.
/// </summary>
public sealed partial class Chart
{
    private const double LeastGapMs = 5000;

    private double[] _lastXs = [];
    private (object? Subject, string Names) _drawn = (null, "");
    private string? _news;

    [Parameter]
    [EditorRequired]
    public string Title { get; set; }

    [Parameter]
    [EditorRequired]
    public Axis X { get; set; }

    [Parameter]
    [EditorRequired]
    public Axis Y { get; set; }

    [Parameter]
    [EditorRequired]
    public IReadOnlyList<Curve> Curves { get; set; }

    /// <summary>Whose curves they are, and over what span. With another, the chart starts afresh.</summary>
    [Parameter]
    public object? Subject { get; set; }

    /// <summary>What to say in place of no points.</summary>
    [Parameter]
    public string Empty { get; set; } = "There are no figures yet.";

    protected override void OnParametersSet()
    {
        if (!Curves.Any(curve => Enumerable.Range(0, curve.Count).Any(index => curve.YAt(index) is not null)))
        {
            _news = null;
            return;
        }

        (object?, string) wanted = (Subject, string.Join(", ", Curves.Select(curve => curve.Name)));
        bool goesOn = X.Kind == AxisKind.Time && _news is not null && _drawn.Equals(wanted);
        Trace[] traces =
            [.. Curves.Select((curve, index) => TraceOf(curve, goesOn ? _lastXs[index] : double.NegativeInfinity))];
        if (!goesOn || traces.Any(trace => trace.Xs.Count > 0))
        {
            _news = JsonSerializer.Serialize(new { X, Y, Traces = traces, GoesOn = goesOn }, JsonSerializerOptions.Web);
        }

        _lastXs = [.. Curves.Select(curve => curve.Count == 0 ? double.NegativeInfinity : curve.XAt(curve.Count - 1))];
        _drawn = wanted;
    }

    // No line is drawn across a time in which nothing ran. Old samples are further apart than new ones.
    private static bool HasGapBefore(Curve curve, int index)
    {
        double StepMs(int to) => curve.XAt(to) - curve.XAt(to - 1);

        return index > 1 && StepMs(index) > Math.Max(LeastGapMs, 3 * StepMs(index - 1));
    }

    private Trace TraceOf(Curve curve, double afterX)
    {
        int first = curve.Count;
        while (first > 0 && curve.XAt(first - 1) > afterX)
        {
            first--;
        }

        (List<double> xs, List<double?> ys) = ([], []);
        for (int index = first; index < curve.Count; index++)
        {
            if (X.Kind == AxisKind.Time && HasGapBefore(curve, index))
            {
                xs.Add(curve.XAt(index) - 1);
                ys.Add(null);
            }

            xs.Add(curve.XAt(index));
            ys.Add(curve.YAt(index) is { } y && double.IsFinite(y) ? y : null);
        }

        return new Trace(
            curve.Name, curve.Colour, curve.IsBars, curve.Count > 0 ? curve.XAt(0) : null, xs, ys);
    }

    private sealed record Trace(
        string Name, string? Colour, bool IsBars, double? FirstX, List<double> Xs, List<double?> Ys);
}
