using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Explanations;

/// <summary>A network in a word. Where several hold, it is the first in this order.</summary>
public enum NetworkState
{
    Failing,
    Changing,
    Settling,
    Unconfirmed,
    HeldBack,
    Idle,
    Converged,
}

/// <summary>Joins what the loops say of themselves, so that the command and the console give one verdict.</summary>
/// <param name="Counts">The stations' part, which has no state or faults yet.</param>
/// <param name="Loops">The planning loops' part.</param>
/// <param name="HasCaughtUp">No report is still on its way to a station.</param>
public sealed record NetworkVerdict(GetStatusResponse Counts, LoopHealth[] Loops, bool HasCaughtUp)
{
    /// <summary>Some loop has yet to act on what has been reported.</summary>
    public bool IsPlanning =>
        !HasCaughtUp || Counts.Settled + Counts.Unconfirmed < Counts.Stations || Loops.Any(loop => !loop.IsSettled);

    public NetworkState State => Counts switch
    {
        _ when Loops.Any(loop => loop.Faults.Length > 0) => NetworkState.Failing,
        { Changing: true } => NetworkState.Changing,
        _ when IsPlanning => NetworkState.Settling,
        _ when Counts.Unconfirmed > 0 || Loops.Any(loop => loop.Unconfirmed > 0) => NetworkState.Unconfirmed,
        _ when Counts.HeldBack > 0 || Loops.Any(loop => loop.IsHeldBack) => NetworkState.HeldBack,
        { Reporting: 0 } => NetworkState.Idle,
        _ => NetworkState.Converged,
    };

    public GetStatusResponse ToResponse() => new(Counts)
    {
        State = State.ApiName(),
        Converged = State is NetworkState.Converged or NetworkState.Idle,
        UnconfirmedNodes = (uint)Loops.Sum(loop => loop.Unconfirmed),
        OverloadedNodes = (uint)Loops.Sum(loop => loop.Overloaded),
        Faults = { Loops.SelectMany(loop => loop.Faults) },
    };
}
