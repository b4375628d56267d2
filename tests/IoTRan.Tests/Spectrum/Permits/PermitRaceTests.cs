using IoTRan.Radio;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Tests.Spectrum.Permits;

/// <summary>Races that need several faults within a moment, which random runs seldom line up.</summary>
public sealed class PermitRaceTests
{
    private const int PermitMs = 10_000;

    private static readonly ChannelSet Channel = ChannelSet.Of(7);

    [Fact]
    public void ALingeringArbiter_DoesNotFreeAPermitThatItsSuccessorMayHaveRenewed()
    {
        var term = new StationTerm(number: 1, 0, 0, PermitMs);
        var arbiter = new PermitArbiter(term, PermitRule.None);
        arbiter.Answer(holder: 1, Asking(seq: 1), nowMs: 0);

        // A successor may have taken the term just after this confirmation, and renewed the permit before it ran out.
        term.Confirm(PermitMs - 500);
        Assert.Empty(arbiter.Answer(holder: 2, Asking(seq: 1), nowMs: PermitMs + 500)!.Channels);

        term.Confirm(PermitMs + 600);
        Assert.Equal(Channel, arbiter.Answer(holder: 2, Asking(seq: 2), nowMs: PermitMs + 700)!.Channels);
    }

    [Fact]
    public void ARestartedArbiter_OnlyRenews_UntilStorageVouchesForATimeAfterTheWait()
    {
        var term = new StationTerm(number: 2, 0, 0, PermitMs);
        var arbiter = new PermitArbiter(term, PermitRule.None);
        const int EndMs = PermitMs + StationTerm.GraceMs;
        Assert.Equal(Channel, arbiter.Answer(holder: 1, Asking(seq: 1) with { Renewing = Channel }, nowMs: 0)!.Channels);

        term.Confirm(EndMs - 1);
        Assert.Empty(arbiter.Answer(holder: 2, Asking(seq: 1), nowMs: EndMs + 1000)!.Channels);

        term.Confirm(EndMs);
        Assert.Equal(Channel, arbiter.Answer(holder: 2, Asking(seq: 2), nowMs: EndMs + 1000)!.Channels);
    }

    [Fact]
    public void ARestartedHolder_CannotGiveBackWhatItsEarlierTermWasGranted()
    {
        var arbiter = new PermitArbiter(new StationTerm(number: 1, 0, 0, PermitMs), PermitRule.None);
        arbiter.Answer(holder: 1, Asking(seq: 1), nowMs: 0);

        arbiter.Answer(holder: 1, Asking(seq: 1) with { Stamp = new Stamp(2, 1), Channels = ChannelSet.Empty }, nowMs: 10);

        Assert.Empty(arbiter.Answer(holder: 2, Asking(seq: 1), nowMs: 20)!.Channels);
    }

    [Fact]
    public void AHolder_IgnoresAGrantFromBeforeItGaveTheChannelBack()
    {
        HeldPermits permits = BookWithOneArbiter();
        permits.NoteRequest(seq: 1, Channel);
        permits.NoteRequest(seq: 2, ChannelSet.Empty);
        permits.NoteRequest(seq: 3, Channel);

        permits.TryAccept(0, Granting(seq: 1, sentAtMs: 0), nowMs: 30);
        Assert.Empty(permits.From(0, nowMs: 30));

        permits.TryAccept(0, Granting(seq: 3, sentAtMs: 20), nowMs: 40);
        Assert.Equal(Channel, permits.From(0, nowMs: PermitMs + 19));
        Assert.Empty(permits.From(0, nowMs: PermitMs + 20));
    }

    [Theory]
    [InlineData(PermitMs - 1, true)]
    [InlineData(PermitMs, false)]
    public void AHolder_AcceptsARestartedArbitersRenewal_OnlyIfItsPermitHasNotLapsed(int arrivesAtMs, bool isAccepted)
    {
        HeldPermits permits = BookWithOneArbiter();
        permits.NoteRequest(seq: 1, Channel);
        permits.TryAccept(0, Granting(seq: 1, sentAtMs: 0), nowMs: 1);
        permits.NoteRequest(seq: 2, Channel);

        permits.TryAccept(0, Granting(seq: 2, sentAtMs: 9000) with { RenewalOnly = true }, arrivesAtMs);

        Assert.Equal(isAccepted, permits.From(0, nowMs: PermitMs + 1000).Contains(7));
    }

    [Fact]
    public void ADecision_EndsOnTheRadiosClock_NoLaterThanThePermits()
    {
        var agent = new AgentState("agent", new StationTerm(number: 1, 0, 0, PermitMs), PermitRule.None);
        agent.Hear(clockMs: 500_000, isNewStream: true, nowMs: 2000);

        Decision decision = agent.Decide(Channel, expiresAtMs: 12_000, "granted", nowMs: 3000)!;

        Assert.InRange(decision.ValidUntilMs, 509_900, 510_000);
    }

    [Fact]
    public void AnAgentThatLeaves_KeepsItsChannelsReservedForAMoment()
    {
        var term = new StationTerm(number: 1, 0, 0, PermitMs);
        var agent = new AgentState("agent", term, PermitRule.None);
        agent.Hear(clockMs: 0, isNewStream: true, nowMs: 0);
        agent.Decide(Channel, expiresAtMs: PermitMs, "granted", nowMs: 0);
        agent.Leave(nowMs: 1000);

        term.Confirm(2999);
        agent.ForgetExpired();
        Assert.Equal(Channel, agent.InUse);

        term.Confirm(3000);
        agent.ForgetExpired();
        Assert.Empty(agent.InUse);
    }

    private static PermitRequest Asking(long seq) => new(new Stamp(1, seq), 0, Channel, ChannelSet.Empty, ChannelSet.Empty);

    private static PermitGrant Granting(long seq, long sentAtMs) =>
        new(new Stamp(1, seq), sentAtMs, Channel, ChannelSet.Empty, false);

    private static HeldPermits BookWithOneArbiter()
    {
        var permits = new HeldPermits(new StationTerm(number: 1, 0, 0, PermitMs), PermitRule.None);
        permits.Open(0);
        return permits;
    }
}
