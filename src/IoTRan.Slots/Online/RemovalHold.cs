namespace IoTRan.Slots.Online;

/// <summary>
/// Keeps the period from flapping. A slot that is not needed goes at once. But if it is soon needed again, it then stays for a
/// while, and twice as long each time. Time is counted in repairs that found the network changed.
/// </summary>
/// <param name="RepairsLeft">Until a slot may be removed.</param>
/// <param name="Length">Of the last hold. 0 once a removal has lasted.</param>
/// <param name="ProbationLeft">Until the last removal counts as having lasted.</param>
public readonly record struct RemovalHold(int RepairsLeft, int Length, int ProbationLeft)
{
    private const int Shortest = 16;
    private const int Longest = 256;
    private const int Probation = 64;

    public RemovalHold After(int slotsAdded) => slotsAdded switch
    {
        < 0 => this with { RepairsLeft = 0, ProbationLeft = Probation },
        > 0 when ProbationLeft > 0 => Starting(Math.Clamp(2 * Length, Shortest, Longest)),
        _ => new RemovalHold(Math.Max(0, RepairsLeft - 1), ProbationLeft == 1 ? 0 : Length, Math.Max(0, ProbationLeft - 1)),
    };

    private static RemovalHold Starting(int length) => new(RepairsLeft: length, length, ProbationLeft: 0);
}
