using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Tests.Moves;

public sealed class MoveEditTests
{
    private const long HourMs = 3_600_000;
    private const string Always = """ "window": "00:00-24:00 UTC" """;

    private readonly List<string> _audit = [];
    private readonly Dictionary<string, StationNow> _stations = new()
    {
        ["a"] = new("a", 15, new AdvisedMove(15, 20, 0.03, 0.02)),
        ["b"] = new("b", 20, new AdvisedMove(20, 25, 0.09, 0.01)),
    };

    private MoveLedger _ledger = MoveLedger.Empty;
    private NetworkSpec _spec = SpecOf();
    private long _nowMs = 1000 * HourMs;

    private MoveState[] States => [.. _ledger.Moves.Select(move => move.State)];

    [Fact]
    public void WithNoYes_NothingStarts()
    {
        Step();

        Assert.Empty(_ledger.Moves);
    }

    [Fact]
    public void ApprovedMoves_AreMadeOneAtATime_AndTheOneThatMakesRoomFirst()
    {
        Approve("a", 20);
        Approve("b", 25);
        Step();
        Assert.Equal([MoveState.Approved, MoveState.Measuring], States);

        Finish(Health(20, routers: 2), "", Health(25, routers: 2));

        Assert.Equal([MoveState.Measuring, MoveState.Kept], States);
        Assert.Equal(
            [
                "ada: move 2: approved moving \"b\" from channel 20 to 25, "
                + "for an expected loss of 1.0% in place of 9.0%",
                "controller: move 2: measuring \"b\" on channel 20",
                "adapter: move 2: moving \"b\" from channel 20 to 25",
                "adapter: move 2: \"b\" has come back on channel 25, and is being checked",
                "adapter: move 2: kept \"b\" on channel 25: the routers that answer went from 2 to 2, "
                + "and no packets were "
                + "counted to compare",
            ],
            _audit.Where(entry => entry.Contains("move 2")));
    }

    [Fact]
    public void ARepeatedYesOrResult_ChangesNothing()
    {
        Approve("a", 20);
        Step();
        var measured = new StepResult { Move = 1, State = "measuring", Health = Health(15) };
        Step(measured);
        int entries = _audit.Count;

        Approve("a", 20);
        Step(measured);
        Step(new StepResult { Move = 7, State = "moving" });

        Assert.Equal([MoveState.Moving], States);
        Assert.Equal(entries, _audit.Count);
    }

    [Theory]
    [InlineData(1000, 10, 1000, 18, false)]
    [InlineData(1000, 10, 1000, 40, true)]
    [InlineData(20, 0, 20, 2, false)]
    [InlineData(1_000_000, 10_000, 1_000_000, 15_000, false)]
    [InlineData(0, 0, 1000, 500, false)]
    public void ALossCountsAsRisen_OnlyBeyondChanceAndOnePoint(
        int sent, int lost, uint sentAfter, uint lostAfter, bool isWorse)
    {
        var after = new NetworkHealth { Sent = sentAfter, Delivered = sentAfter - lostAfter };

        Assert.Equal(isWorse, new MeasuredHealth(0, sent, lost).Compare(after).IsWorse);
    }

    [Fact]
    public void ANetworkThatSomethingElseHasMoved_IsLeftThere()
    {
        Approve("a", 20);
        Approve("b", 15);
        Step();

        Finish(Health(25), Health(20), "", Health(11));

        Assert.Equal([MoveState.Cancelled, MoveState.Cancelled], States);
        Assert.EndsWith("something else has moved it to channel 11", _audit[^1]);
    }

    [Fact]
    public void ANetworkThatCannotBePutBack_StopsAllOtherMoves()
    {
        _spec = SpecOf(Always);
        Approve("a", 25);
        Approve("b", 25);
        Step();

        Finish(Health(15), "it is offline", "it refuses");
        _nowMs += 48 * HourMs;
        Step();

        Assert.Equal([MoveState.Stranded, MoveState.Cancelled], States);
        Assert.Equal("it is offline; then it refuses", _ledger.Moves[0].Detail);
    }

    [Fact]
    public void TheWindow_TakesTheGreatestGainFirst_AndNeverRepeatsAMoveThatFailed()
    {
        _spec = SpecOf(Always);
        Step(isSettled: false);
        Assert.Empty(_ledger.Moves);

        Step();
        Finish(Health(20, routers: 2), "", Health(25, routers: 1), "");
        _stations.Remove("a");
        Finish(Health(15), "", Health(20));
        _nowMs += 48 * HourMs;
        Step();

        Assert.Equal([("b", MoveState.PutBack), ("a", MoveState.Kept)], _ledger.Moves.Select(move =>
            (move.Station, move.State)));
    }

    [Fact]
    public void AWindowThatClosesDuringTheMeasurement_CancelsTheMove()
    {
        _spec = SpecOf(Always);
        Step();

        _spec = SpecOf();
        Finish(Health(20));

        Assert.Equal([MoveState.Cancelled], States);
    }

    [Theory]
    [InlineData(0, MoveState.Cancelled)]
    [InlineData(1, MoveState.Returning)]
    [InlineData(2, MoveState.Returning)]
    [InlineData(3, MoveState.Stranded)]
    public void TakingAYesBack_UndoesAsMuchAsWasDone(int steps, MoveState expected)
    {
        Approve("a", 25);
        Step();
        Finish(new object[] { Health(15, routers: 1), "", Health(25) }[..steps]);

        Edit(edit => edit.Unapprove("a", "ada"));

        Assert.Equal([expected], States);
    }

    [Fact]
    public void PuttingAMoveBack_ThatIsReturningByNow_DoesNotGiveItUp()
    {
        Approve("a", 25);
        Step();
        Finish(Health(15, routers: 1), "", Health(25));

        Assert.Throws<EditRefusedException>(() => Edit(edit => edit.Unapprove("a", "ada", ifState: "checking")));

        Assert.Equal([MoveState.Returning], States);
    }

    [Theory]
    [InlineData(""" "mode": "frozen" """, 0, "the network was frozen")]
    [InlineData(""" "blocks": [{"channel": 25, "station": "a"}] """, 0, "channel 25 is blocked there")]
    [InlineData(""" "pins": [{"channel": 15, "station": "a"}] """, 0, "it is pinned to channel 15")]
    [InlineData("", 2, "it could not start within an hour")]
    public void AYes_IsCancelled_ByWhatHappensBeforeItsTurn(string controls, int hours, string reason)
    {
        Approve("a", 25);
        (_spec, _nowMs) = (SpecOf(controls), _nowMs + (hours * HourMs));

        Step();

        Assert.Equal((MoveState.Cancelled, reason), (_ledger.Moves[0].State, _ledger.Moves[0].Detail));
    }

    [Theory]
    [InlineData(15, 12, "channel 12 is not among the allowed ones")]
    [InlineData(11, 25, "it is on channel 11 by now")]
    [InlineData(null, 25, "no adapter reaches it")]
    public void AYesThatCannotBeHonoured_IsRefused(int? channel, uint to, string reason)
    {
        var approval = new MoveApproval { From = 15, To = to };

        var refusal = Assert.Throws<EditRefusedException>(() =>
            Edit(edit => edit.Approve(approval, new("a", channel, null), "")));

        Assert.Contains(reason, refusal.Message);
    }

    [Theory]
    [InlineData(""" "mode": "live" """, "never live")]
    [InlineData(""" "drained": ["a"] """, "cannot silence")]
    [InlineData(""" "window": "02:00-02:05 UTC" """, "needs over 600 s")]
    public void ControlsThatARealNetworkCannotHave_AreRefused(string controls, string reason) =>
        Assert.Contains(reason, Assert.Throws<EditRefusedException>(() => SpecOf(controls)).Message);

    [Fact]
    public void OnlyTheFirstOfTwoAdapters_SpeaksForAStation_UntilItFallsSilent()
    {
        var roster = new AdapterRoster();
        var radio = new RadioState { Station = "a", Channel = 15 };

        roster.Note("first", radio, nowMs: 0);
        roster.Note("second", radio, nowMs: 500);
        Assert.Equal((true, false), (roster.Speaks("first", "a"), roster.Speaks("second", "a")));

        roster.Note("second", radio, nowMs: 4000);
        Assert.Equal((false, true), (roster.Speaks("first", "a"), roster.Speaks("second", "a")));
        Assert.False(roster.RadioOf("a", nowMs: 60_000).HasChannel);
    }

    private static NetworkSpec SpecOf(string controls = "") => NetworkEdit.Of(
        Network.Parser.ParseJson($$"""
            {"name": "floor", "spectrum": {"preset": "802.15.4", "allowed": [11, 15, 20, 25]},
             "moves": {"approval": true},
             "stations": [{"id": "a"}, {"id": "b"}], "controls": { {{controls}} } }
            """),
        before: null).Spec;

    private static NetworkHealth Health(uint channel, uint routers = 0) =>
        new() { Channel = channel, Routers = routers };

    private void Edit(Action<MoveEdit> change)
    {
        var edit = new MoveEdit(_ledger, _spec, _nowMs);
        change(edit);
        _ledger = edit.Ledger;
        _audit.AddRange(edit.Notes.Select(note => $"{note.Who}: {note.What}"));
    }

    private void Approve(string station, uint to) =>
        Edit(edit => edit.Approve(new() { To = to }, _stations[station], "ada"));

    private void Step(StepResult? result = null, bool isSettled = true) => Edit(edit =>
    {
        edit.Tidy();
        edit.Take(result ?? new(), "adapter");
        edit.StartNext([.. _stations.Values], isSettled);
    });

    /// <summary>Each is the result of the step that is then due: a measurement, a fault, or "" for a success.</summary>
    private void Finish(params object[] results)
    {
        foreach (object result in results)
        {
            MoveStep step = _ledger.UnderWay!.ToStep(_spec.Approval!, _nowMs);
            (string fault, NetworkHealth? health) = (result as string ?? "", result as NetworkHealth);
            Step(new() { Move = step.Move, State = step.State, Fault = fault, Health = health });
        }
    }
}
