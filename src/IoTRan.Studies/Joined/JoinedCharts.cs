using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Studies.Joined;

/// <summary>The scoreboard's figures, each as a chart.</summary>
internal sealed class JoinedCharts(string xLabel, bool isLogX = false)
{
    private const double MsPerSecond = 1000;
    private const double LeastPercent = 1e-3;

    private readonly (Chart Chart, Func<Scoreboard, double?> Read)[] _figures =
    [
        (new("lost", "Packets that are lost or late", xLabel, "Lost (%)") { LogFloor = LeastPercent },
            board => 100 * board.Lost),
        .. PacketKinds.All.Select(kind => LostOf(kind.Name(), xLabel)),
        (new("incumbents", "Interference at an incumbent that is on", xLabel, "Mean, over its noise (dB)"),
            board => board.IncumbentInrDb),
        (new("hits", "Tries that reach an incumbent above the threshold", xLabel, "Of those sent (%)"),
            board => 100 * board.HarmfulShare),
        (new("found", "Free blocks found", xLabel, "Utilisation (%)"), board => 100 * board.Utilisation),
        (new("missed", "Busy blocks taken for free", xLabel, "Misdetection (%)"), board => 100 * board.Misdetection),
        (new("worst", "The worst station", xLabel, "Delivered (%)"), board => 100 * board.WorstStationShare),
        (new("energy", "Energy that devices spend", xLabel, "Per packet decoded (mJ)") { LogFloor = isLogX ? 1 : null },
            board => board.Access?.EnergyMjPerPacket),
        (new("orders", "Downlink taken by orders and broadcasts", xLabel, "Of the room for them (%)"),
            board => 100 * board.Downlink?.Airtime),
        (new("alarms", "Alarms, from device to server", xLabel, "Mean latency (ms)") { LogFloor = isLogX ? 10 : null },
            board => MsPerSecond * board.LatencyS?["alarm"]),
        (new("utility", "Log utility, of which 0 is the best", xLabel, "Minus the log utility") { LogFloor = 0.01 },
            board => -board.LogUtility),
        (new("periodic", "Periodic devices", xLabel, "Mean packet error") { LogFloor = 1e-9 },
            board => board.Periodic?.MeanError),
    ];

    private readonly (Chart Chart, Func<Scoreboard, double?> Read)[] _loopFigures =
    [
        (new("held", "Channels that a station holds", xLabel, "Mean number"),
            board => board.ChannelsHeld / board.Stations),
        (new("held-busy", "Held channels that are truly busy", xLabel, "Of those held (%)"),
            board => 100 * board.HeldBusy),
        (new("starved", "Stations left without a channel", xLabel, "Number"), board => board.Starved),
        (new("period", "The periodic devices' period", xLabel, "Mean length (slots)"), board => board.Periodic?.Slots),
        (new("tries", "Times that an event-driven device sends a packet", xLabel, "Mean number"),
            board => board.Access?.TriesPerPacket),
        (new("interference", "Interference at an incumbent that is on", xLabel, "Mean, in multiples of its noise")
        {
            LogFloor = 1e-4,
        }, board => board.Access is null ? null : Decibels.ToLinear(board.IncumbentInrDb ?? double.NegativeInfinity)),
    ];

    /// <summary>
    /// Adds the figures that judge one loop's method by itself. Interference is then linear: in decibels a run without
    /// any has no value, and a small world's mean would leave out a way's best runs.
    /// </summary>
    public bool ShowsLoops { get; init; }

    private IEnumerable<(Chart Chart, Func<Scoreboard, double?> Read)> Figures =>
        ShowsLoops ? _figures.Where(figure => figure.Chart.Name != "incumbents").Concat(_loopFigures) : _figures;

    public IEnumerable<Measurement> Bars(string category, Scoreboard board) =>
        Figures.Select(figure => figure.Chart.At(category, figure.Read(board)));

    public IEnumerable<Measurement> Lines(string series, double x, Scoreboard board) =>
        Figures.Select(figure => (figure.Chart with { IsLogX = isLogX }).At(series, x, figure.Read(board)));

    private static (Chart, Func<Scoreboard, double?>) LostOf(string kind, string xLabel) => (
        new($"lost-{kind}", $"Packets of the {kind} class that are lost or late", xLabel, "Lost (%)")
        {
            LogFloor = LeastPercent,
        },
        board => board.LostByClass?.TryGetValue(kind, out double lost) == true ? 100 * lost : null);
}
