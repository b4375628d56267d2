using System.Text.Json;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Commands.Emulate;

/// <summary>Scoreboards for people and for scripts. No text ends with a line break.</summary>
public static class ScoreboardText
{
    private const string Missing = "-";
    private const int ColumnWidth = 14;

    private static readonly JsonSerializerOptions JsonOptions = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static string Json(Scoreboard scoreboard) => JsonSerializer.Serialize(scoreboard, JsonOptions);

    public static string Json(IReadOnlyDictionary<string, Scoreboard> scoreboards) =>
        JsonSerializer.Serialize(scoreboards, JsonOptions);

    /// <summary>A column for each contender.</summary>
    public static string Table(IReadOnlyDictionary<string, Scoreboard> scoreboards)
    {
        (string Label, string? Text)[][] columns = [.. scoreboards.Values.Select(board => RowsOf(board).ToArray())];
        int labelWidth = columns[0].Max(row => row.Label.Length);
        string Line(string label, IEnumerable<string?> cells) =>
            label.PadRight(labelWidth) + string.Concat(cells.Select(Cell));

        IEnumerable<string> figures =
            columns[0].Select((row, index) => Line(row.Label, columns.Select(column => column[index].Text)));
        return string.Join(Environment.NewLine, figures.Prepend(Line("", scoreboards.Keys)));
    }

    /// <summary>The main figures of each contender, on one line.</summary>
    public static string Brief(IReadOnlyDictionary<string, Scoreboard> scoreboards)
    {
        bool hasDevices = scoreboards.Values.First().Offered is not null;
        string Figures(Scoreboard board) =>
            hasDevices ? FinePercent(board.Lost) : $"{Percent(board.Utilisation)}/{Percent(board.Misdetection)}";
        IEnumerable<string> each = scoreboards.Select(pair => $"{pair.Key} {Figures(pair.Value)}/{pair.Value.Conflicts}");
        return $"{(hasDevices ? "packets lost" : "found/missed")}/conflicts: {string.Join(", ", each)}";
    }

    private static string Percent(double? share) => share is null ? Missing : $"{100 * share:F1}%";

    private static string FinePercent(double? share) => share is null ? Missing : $"{100 * share:F3}%";

    private static IEnumerable<(string Label, string? Text)> RowsOf(Scoreboard board)
    {
        yield return ("Stations", $"{board.Stations}");
        yield return ("Rounds scored", $"{board.Rounds - board.WarmUpRounds}");
        yield return ("Rounds per second", $"{board.RoundsPerSecond:F1}");
        yield return ("Utilisation (free blocks found)", Percent(board.Utilisation));
        yield return ("Misdetection (busy blocks missed)", Percent(board.Misdetection));
        yield return ("Channels held", $"{board.ChannelsHeld:F0}");
        yield return ("Held while busy", Percent(board.HeldBusy));
        yield return ("Conflicts", $"{board.Conflicts}");
        yield return ("Overlaps, promised or not", $"{board.Overlaps}");
        yield return ("Starved stations", $"{board.Starved}");
        yield return ("Time to vacate, p50 (ms)", $"{board.VacateMs.P50}");
        yield return ("Time to vacate, p99 (ms)", $"{board.VacateMs.P99}");
        if (board.Offered is not null)
        {
            yield return ("Packets offered", $"{board.Offered}");
            yield return ("Packets delivered", $"{board.Delivered}");
            yield return ("Packets lost", FinePercent(board.Lost));
            foreach (PacketKind kind in board.LostByClass is null ? [] : PacketKinds.All)
            {
                bool hasAny = board.LostByClass!.TryGetValue(kind.Name(), out double lost);
                yield return ($"  of the {kind.Name()} class", FinePercent(hasAny ? lost : null));
            }

            yield return ("Worst station's share delivered", Percent(board.WorstStationShare));
            yield return ("Interference at incumbents (dB)", $"{board.IncumbentInrDb:F1}");
            yield return ("Packets that hit an incumbent", FinePercent(board.HarmfulShare));
        }

        if (board.Periodic is { } periodic)
        {
            yield return ("Periodic: mean packet error", $"{periodic.MeanError:0.0e0}");
            yield return ("Periodic: above the target", Percent(periodic.AboveTarget));
            yield return ("Periodic: slots in a period", $"{periodic.Slots:F1}");
            yield return ("Periodic: moved in a round", Percent(periodic.Moved));
            yield return ("Periodic: stations out of step", Percent(periodic.OutOfStep));
        }

        if (board.Access is { } access)
        {
            yield return ("Random access: successes per slot", $"{access.Throughput:F2}");
            yield return ("Random access: had no channel", FinePercent(Share.Of(access.NoChannel, access.Offered)));
            yield return ("Random access: barred", FinePercent(Share.Of(access.Barred, access.Offered)));
            yield return ("Random access: collided", FinePercent(Share.Of(access.Collided, access.Offered)));
            yield return ("Random access: drowned out", FinePercent(Share.Of(access.Drowned, access.Offered)));
            yield return ("Random access: worst device", Percent(access.WorstSuccessRate));
            yield return ("Random access: moved per epoch", Percent(access.MovedPerEpoch));
            yield return ("Random access: tries per packet", $"{access.TriesPerPacket:F2}");
            yield return ("Random access: mJ per packet", $"{access.EnergyMjPerPacket:F2}");
        }

        if (board.Downlink is { } downlink)
        {
            yield return ("Downlink: orders to devices", $"{downlink.Orders}");
            yield return ("Downlink: room taken", Percent(downlink.Airtime));
        }

        if (board.Uplink is { } uplink)
        {
            yield return ("Uplink: log utility", $"{uplink.LogUtility:F3}");
            foreach ((string name, double? latencyS) in uplink.LatencyS)
            {
                yield return ($"Uplink: {name} latency (ms)", $"{1000 * latencyS:F1}");
            }

            yield return ("Uplink: subcarriers oversubscribed", $"{uplink.Oversubscribed}");
        }
    }

    private static string Cell(string? text) => (string.IsNullOrEmpty(text) ? Missing : text).PadLeft(ColumnWidth);
}
