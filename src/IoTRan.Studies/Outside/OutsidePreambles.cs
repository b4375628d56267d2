using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Studies.Outside;

/// <summary>
/// A program that gives out preambles and sets the barring. Our own loop still hears the activity, and sets the demand,
/// the number of preambles, their carriers and the cell's offset, so that only the program's part is compared. As with
/// ours, moves take a solve's time and barring takes none.
/// </summary>
internal sealed class OutsidePreambles(OutsideContext context) : OutsideLoop
{
    private readonly Dictionary<string, OutsideCell> _cells =
        context.Stations.Ids.ToDictionary(station => station, station => new OutsideCell(station));

    private readonly List<Report> _news = [];
    private readonly HashSet<(string Station, string Device)> _everActive = [];
    private readonly Queue<(long DueMs, OutsideCell Cell, PreambleMoves Moves)> _planned = [];
    private long _roundStartMs;

    public override void Intercept(List<Report> reports)
    {
        _roundStartMs = context.Time.UnixMs;
        _news.AddRange(reports.Where(report => report.Activity is not null));
    }

    public override void Intercept(ConnectResponse response)
    {
        foreach (AccessUpdate ours in response.AccessUpdates)
        {
            if (ours.Channels != _cells[ours.Station].Preambles)
            {
                context.Program.TellPreambles(ours.Station, ours.Channels);
            }

            _cells[ours.Station].Follow(ours);
        }

        response.AccessUpdates.Clear();
    }

    public override void Tell()
    {
        foreach (Report report in _news)
        {
            _everActive.UnionWith(
                report.Activity.Active.SelectMany(slot => slot.Devices, (_, id) => (report.Station, id)));
            context.Program.TellReport(report, _roundStartMs);
        }

        _news.Clear();
    }

    public override void Take(MethodLine line)
    {
        if (line.Access is not { } moves)
        {
            return;
        }

        OutsideCell cell = _cells[line.Station];
        Check(line.Station, moves, cell.Preambles);
        cell.Barring = moves.Barring ?? cell.Barring;

        // A replan of ours starts as the report comes in.
        _planned.Enqueue((_roundStartMs + context.Planning.MsFor(JobCost.Solve), cell, moves));
    }

    public override void Deliver()
    {
        while (_planned.TryPeek(out var plan) && plan.DueMs <= context.Time.UnixMs)
        {
            _planned.Dequeue();
            plan.Cell.Apply(plan.Moves);
        }

        foreach (AccessUpdate update in _cells.Values.Select(cell => cell.TakeUpdate()).OfType<AccessUpdate>())
        {
            context.Listener.OnAccess(update);
        }
    }

    private void Check(string station, PreambleMoves moves, uint preambles)
    {
        if (moves.Barring is { } barring and not (>= 0 and <= 1))
        {
            throw new BadLineException($"access.barring: {barring} will not do. Give a chance from 0 to 1.");
        }

        IEnumerable<string> named = moves.Moved.Keys.Concat(moves.Forgotten);
        if (named.FirstOrDefault(id => !_everActive.Contains((station, id))) is { } id)
        {
            throw new BadLineException(
                $"access: {UserText.Quote(id)} has not been active at station {UserText.Quote(station)}. "
                + "Give devices from its activity.");
        }

        if (moves.Moved.FirstOrDefault(move => move.Value >= preambles) is { Key: not null } beyond)
        {
            throw new BadLineException(
                $"access.moved: {UserText.Quote(beyond.Key)} has preamble {beyond.Value}, but the station has "
                + $"{preambles}. Count from 0, and follow the \"preambles\" lines.");
        }
    }
}
