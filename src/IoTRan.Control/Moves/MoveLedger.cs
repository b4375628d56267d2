namespace IoTRan.Control.Moves;

/// <summary>A move goes down this list, and may skip states. It never goes up.</summary>
public enum MoveState
{
    Approved,

    /// <summary>Its network's health is measured, to compare with afterwards.</summary>
    Measuring,
    Moving,
    Checking,
    Returning,
    Kept,
    PutBack,

    /// <summary>It failed, and could not be put back.</summary>
    Stranded,

    /// <summary>It never began, or is no longer IoTRan's to finish.</summary>
    Cancelled,
}

/// <summary>A move that has had its yes.</summary>
public sealed record ApprovedMove(int Id, string Station, int From, int To, string ApprovedBy)
{
    public MoveState State { get; init; }

    public long SinceUnixMs { get; init; }

    public double? ExpectedLoss { get; init; }

    public double? ExpectedLossAfter { get; init; }

    public MeasuredHealth? Before { get; init; }

    public string Detail { get; init; } = "";

    public bool HasEnded => State >= MoveState.Kept;
}

/// <summary>A network's approved moves, oldest first. At most one is under way.</summary>
public sealed record MoveLedger(int LastId, ApprovedMove[] Moves)
{
    private const int MostEnded = 100;

    // Until the next night's window.
    private const long RestAfterCancelMs = 12 * 3_600_000;

    public static MoveLedger Empty { get; } = new(0, []);

    public ApprovedMove? UnderWay => Array.Find(Moves, move => move.State != MoveState.Approved && !move.HasEnded);

    /// <summary>Ids go on, so that an adapter's late result cannot pass for that of a new move.</summary>
    public MoveLedger Emptied() => this with { Moves = [] };

    public ApprovedMove[] Open() => Array.FindAll(Moves, move => !move.HasEnded);

    public ApprovedMove? OpenAt(string station) => Array.Find(Moves, move => move.Station == station && !move.HasEnded);

    /// <summary>What has gone wrong once is tried again only if a person says so. Null if nothing has.</summary>
    public string? WhyWindowSkips(string station, long nowUnixMs)
    {
        ApprovedMove[] made = Array.FindAll(Moves, move => move.HasEnded && move.State != MoveState.Cancelled);
        if (made.MaxBy(move => move.SinceUnixMs) is { State: MoveState.Stranded } stranded)
        {
            return $"move {stranded.Id} could not be put back";
        }

        if (Array.FindLast(made, move => move.Station == station) is { State: not MoveState.Kept } failed)
        {
            return $"its last move, to channel {failed.To}, failed";
        }

        return Array.FindLast(Moves, move => move.Station == station) is { State: MoveState.Cancelled } cancelled
            && nowUnixMs - cancelled.SinceUnixMs < RestAfterCancelMs
            ? $"its move to channel {cancelled.To} was cancelled lately"
            : null;
    }

    internal MoveLedger With(ApprovedMove move)
    {
        ApprovedMove[] all = [.. Moves.Where(other => other.Id != move.Id).Append(move).OrderBy(each => each.Id)];

        // A station's last move says whether the window may try it again, so that one is never forgotten.
        IEnumerable<ApprovedMove> forgotten = all.Where(each => each.HasEnded).SkipLast(MostEnded)
            .Where(old => old.State is MoveState.Cancelled || all.Any(later => later.Station == old.Station
                && later.Id > old.Id && later is { HasEnded: true, State: not MoveState.Cancelled }));
        return new MoveLedger(Math.Max(LastId, move.Id), [.. all.Except(forgotten)]);
    }
}
