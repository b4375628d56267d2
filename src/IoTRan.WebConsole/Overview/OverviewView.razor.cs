using IoTRan.Emulator.Running;
using IoTRan.WebConsole.Demo;
using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Overview;

/// <summary>A network's problems, figures and curves. Under the demo, the curves of all its contenders.</summary>
public sealed partial class OverviewView
{
    // The silo keeps old seconds as minutes. A page that only ever added seconds would grow for a week.
    private const long ReadAfreshMs = 600_000;

    private static readonly Dictionary<string, string> Colours = new()
    {
        ["tuned"] = "blue",
        ["paper"] = "orange",
        ["local"] = "purple",
        ["uncontrolled"] = "green",
    };

    [Inject]
    private IDemo Demo { get; set; } = null!;

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        GetStatusResponse status = await Silo.GetStatusAsync(new() { Network = place.Network });
        ListProblemsResponse problems = await Silo.ListProblemsAsync(new() { Network = place.Network });
        bool isDemo = Demo.Networks.Contains(place.Network);
        long fromUnixMs = NowUnixMs - (1000L * place.SpanS);
        before = NowUnixMs - before?.Span.ReadAtUnixMs < ReadAfreshMs ? before : null;
        List<Run> runs = [];
        foreach (string network in isDemo ? Demo.Networks : [place.Network])
        {
            GetHistoryResponse? known = before?.Histories.FirstOrDefault(run => run.Network == network)?.History;
            runs.Add(new Run(network, await Silo.ReadHistoryAsync(network, fromUnixMs, known)));
        }

        DemoState? demo = isDemo ? await ReadDemoAsync(fromUnixMs, before?.Demo) : null;
        return new Reading(status, problems, runs, demo, before?.Span ?? new CurveSpan(place.SpanS, NowUnixMs));
    }

    private static Tile[] TilesOf(GetStatusResponse status, ListProblemsResponse problems) =>
    [
        StatusNotes.ReportingTile(status),
        new("Stations settled", Number(status.Settled), $"{Number(status.Unconfirmed)} await their radio"),
        new(
            "Channels held",
            Number(status.ChannelsHeld),
            $"for a demand of {Number(status.Demand)}; {Number(status.ChannelsConfirmed)} confirmed",
            Tones.BadIf(problems.Counts.ContainsKey("short_of_channels"))),
        new("Changes per second", Number(status.ChangesPerSecond), $"after {Count(status.Rounds, "round")}"),
        new(
            "Decision latency, p99",
            WithUnit(Given(status.HasLatencyP99Ms, status.LatencyP99Ms), "ms"),
            $"{Number(status.LateDecisions)} took over a round"),
        StatusNotes.RefusedTile(status),
    ];

    private async Task<DemoState> ReadDemoAsync(long fromUnixMs, DemoState? before)
    {
        DemoState latest = await Demo.ReadAsync(before?.Samples.LastOrDefault()?.UnixMs ?? fromUnixMs);
        IEnumerable<RunSample> kept = before?.Samples.SkipWhile(sample => sample.UnixMs < fromUnixMs) ?? [];
        return latest with { Samples = [.. kept, .. latest.Samples] };
    }

    /// <summary>
    /// A curve for each network. The demo's are named after their profiles, and a lone one after its figure.
    /// </summary>
    private IEnumerable<Curve> CurvesOf(string suffix, string alone, Func<HistorySample, double?> figure) =>
        Shown!.Histories.Select(run =>
        {
            string contender = Shown.Demo is null ? "" : run.Network.Split('-')[^1];
            string name = contender.Length == 0 ? alone : $"{contender} {suffix}".TrimEnd();
            Curve curve = Curve.Of(name, run.History.Samples, sample => sample.UnixMs, figure);
            return curve with { Colour = Colours.GetValueOrDefault(contender) };
        });

    private Curve Aim(string name, Func<HistorySample, double?> figure) =>
        Curve.Of(name, Shown!.OwnSamples, sample => sample.UnixMs, figure) with { Colour = "grey" };

    private IEnumerable<Curve> HeldCurves() => Shown!.Demo is null
        ? CurvesOf("", "held", sample => sample.ChannelsHeld)
        : ContenderCurves((sample, place) => sample.ChannelsHeld[place]);

    private Curve[] LatencyCurves() =>
    [
        .. CurvesOf("p99", "p99", sample => Given(sample.HasLatencyP99Ms, sample.LatencyP99Ms)),
        .. CurvesOf("median", "median", sample => Given(sample.HasLatencyP50Ms, sample.LatencyP50Ms)),
    ];

    private IEnumerable<Curve> ContenderCurves(Func<RunSample, int, double> figure) =>
        Shown!.Demo!.Contenders.Select((name, place) =>
        {
            Curve curve = Curve.Of(name, Shown.Demo.Samples, sample => sample.UnixMs, sample => figure(sample, place));
            return curve with { Colour = Colours.GetValueOrDefault(name) };
        });

    public sealed record Reading(
        GetStatusResponse Status,
        ListProblemsResponse Problems,
        IReadOnlyList<Run> Histories,
        DemoState? Demo,
        CurveSpan Span)
    {
        public IReadOnlyList<HistorySample> OwnSamples =>
            Histories.First(run => run.Network == Status.Network).History.Samples;
    }

    /// <summary>The charts go on from their last points for as long as this stays the same.</summary>
    public sealed record CurveSpan(int Seconds, long ReadAtUnixMs);

    public sealed record Run(string Network, GetHistoryResponse History);
}
