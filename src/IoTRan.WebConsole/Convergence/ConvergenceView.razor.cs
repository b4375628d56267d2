using IoTRan.WebConsole.Demo;
using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Convergence;

/// <summary>The panel beside the Orleans dashboard's overview: one network, or the demo's side by side.</summary>
public sealed partial class ConvergenceView
{
    // As far back as the dashboard's own curve of grain traffic goes.
    private const long SpanMs = 100_000;

    private static readonly string[] Colours = ["blue", "orange"];

    private static readonly ValueList<string> Columns =
        ["Network", "Converged", "Settled", "Changes per round", "Diffusion error", "SIG-SDP gap", "MA-AS gap"];

    [Parameter]
    public EventCallback<string> OnChosen { get; set; }

    [Inject]
    private IDemo Demo { get; set; } = null!;

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        string[] names = [.. (await Silo.ListNetworksAsync(new())).Networks.Select(network => network.Name)];
        string[] usual = Demo.Networks.Intersect(names).ToArray() is [_, ..] demo ? demo : [.. names.Take(1)];
        List<Run> runs = [];
        foreach (string name in names.Contains(place.Network) ? [place.Network] : usual)
        {
            GetHistoryResponse? known = before?.Networks.FirstOrDefault(run => run.Name == name)?.History;
            GetHistoryResponse history = await Silo.ReadHistoryAsync(name, NowUnixMs - SpanMs, known);
            runs.Add(new Run(name, await NetworkConvergence.ReadAsync(Silo, name), history));
        }

        IEnumerable<string> others = usual.Length > 1 ? names : names.Except(usual);
        return new Reading([("", usual is [var one] ? one : "The demo"), .. others.Select(name => (name, name))], runs);
    }

    private static Row RowOf(Run run) => new(
        run.Name,
        [
            run.Name,
            run.Now.Status.Converged ? "yes" : $"no: {Words(run.Now.Status.State)}",
            Percent(run.Now.SettledShare),
            Number(run.Now.Status.ChangesPerRound),
            Percent(run.Now.DiffusionError),
            Number(run.Now.SigSdpGap),
            Number(run.Now.MaAsGap),
        ]);

    private static double? MessagesPerSecond(IList<HistorySample> all, int at)
    {
        // The count falls when a station starts again.
        if (at == 0 || all[at].NeighbourMessages < all[at - 1].NeighbourMessages)
        {
            return null;
        }

        double seconds = (all[at].UnixMs - all[at - 1].UnixMs) / 1000.0;
        return (all[at].NeighbourMessages - all[at - 1].NeighbourMessages) / seconds;
    }

    private Curve[] CurvesOf(Func<Run, Curve> curveOf) =>
    [
        .. Shown!.Networks
            .Select((run, place) => curveOf(run) with { Colour = Colours.ElementAtOrDefault(place) })
            .Where(curve => curve.Count > 0),
    ];

    private Curve[] InTime(Func<IList<HistorySample>, int, double?> figure) => CurvesOf(run =>
        new Curve(
            run.Name,
            run.History.Samples.Count,
            at => run.History.Samples[at].UnixMs,
            at => figure(run.History.Samples, at)));

    private Curve[] SigSdpCurves() =>
    [
        .. CurvesOf(
            run => Curve.Of(run.Name, run.Now.SigSdp, at => at.Iteration, at => at.WorstViolation - at.DualBound)),
        .. CurvesOf(run => Curve.Of("worst violation", run.Now.SigSdp, at => at.Iteration, at => at.WorstViolation)),
    ];

    public sealed record Reading(ValueList<(string, string)> Choices, IReadOnlyList<Run> Networks);

    public sealed record Run(string Name, NetworkConvergence Now, GetHistoryResponse History);
}
