using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Parts;

/// <summary>Has Plotly draw some curves, and sends it only what it lacks.</summary>
public sealed partial class Chart
{
    private const double LeastGapMs = 5000;

    private ElementReference _element;
    private ValueList<Trace> _sent = [];
    private double[] _lastXs = [];
    private (object? Subject, string Names) _drawn = (null, "");
    private string _names = "";
    private bool _isEmpty = true;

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

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    protected override void OnParametersSet()
    {
        _names = string.Join(", ", Curves.Select(curve => curve.Name));
        _isEmpty = !Curves.Any(curve => Enumerable.Range(0, curve.Count).Any(index => curve.YAt(index) is not null));
    }

    protected override void OnAfterRender(bool firstRender)
    {
        if (_isEmpty)
        {
            (_drawn, _sent) = ((null, ""), []);
            return;
        }

        bool goesOn = X.Kind == AxisKind.Time && _drawn.Equals((Subject, _names));
        ValueList<Trace> traces =
            [.. Curves.Select((curve, index) => TraceOf(curve, goesOn ? _lastXs[index] : double.NegativeInfinity))];
        if (goesOn ? traces.Any(trace => trace.Xs.Count > 0) : !traces.Equals(_sent))
        {
            Browser.Send("iotran.drawChart", _element, new { X, Y, Traces = traces, GoesOn = goesOn });
        }

        _lastXs = [.. Curves.Select(curve => curve.Count == 0 ? double.NegativeInfinity : curve.XAt(curve.Count - 1))];
        (_drawn, _sent) = ((Subject, _names), traces);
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
            curve.Name, curve.Colour, curve.IsBars, curve.Count > 0 ? curve.XAt(0) : null, [.. xs], [.. ys]);
    }

    private sealed record Trace(
        string Name, string? Colour, bool IsBars, double? FirstX, ValueList<double> Xs, ValueList<double?> Ys);
}
