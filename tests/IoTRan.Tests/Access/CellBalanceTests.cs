using IoTRan.Access.Live;

namespace IoTRan.Tests.Access;

/// <summary>A station with 64 preambles, which may shift its edge by 6 dB.</summary>
public sealed class CellBalanceTests
{
    private const int Preambles = 64;

    private readonly AccessLoop _loop = new(new LoopOptions { MostCellOffsetDb = 6 }, PreambleTable.Empty(Preambles));

    [Theory]
    [InlineData(20, 10.0, 3)]
    [InlineData(8, 12.0, -1.5)]
    [InlineData(2, 12.0, -3)]
    [InlineData(0, 12.0, 0)]
    [InlineData(21, 20.0, 0)]
    [InlineData(4, 1.0, 0)]
    [InlineData(20, null, 0)]
    public void TheFirstStep_GoesByTheRatioOfLoads_IfThatIsClearAndMatters(int own, double? nearby, double offsetDb)
    {
        Play(own, nearby, slots: 200);

        Assert.Equal(offsetDb, _loop.Table.CellOffsetDb);
    }

    [Fact]
    public void TheOffset_StopsAtItsLimit_SurvivesAReplan_AndFadesOnceTheCellsAreQuiet()
    {
        Play(own: 30, nearby: 10, slots: 2000);
        Assert.Equal((6, true), (_loop.Table.CellOffsetDb, _loop.State.Epochs > 0));

        _loop.Configure(_loop.Options with { MostCellOffsetDb = 2 }, Preambles);
        Assert.Equal(2, _loop.Table.CellOffsetDb);

        Play(own: 2, nearby: 1, slots: 2000);
        Assert.Equal(0, _loop.Table.CellOffsetDb);
    }

    [Fact]
    public void AStationWhoseOnePreambleIsAlwaysRead_AsksForMore_AsCaptureMayHideTheRest()
    {
        var need = new ChannelNeed(known: 1);
        ActivityWindow window = ActivityWindow.Of(
            200, isCensored: true, Enumerable.Range(0, 200).Select(slot => ((long)slot, Ids(slot % 50, 1), 0)));

        need.Add(window, SlotLoads.Of(window, PreambleTable.Empty(1)), barring: 1);
        need.Review(new LoopOptions(), knownDevices: 50, endsEpoch: false);

        Assert.Equal(ChannelNeed.For(companions: 1, devices: 50, target: 0.01), need.Channels);
    }

    [Fact]
    public void RareWakes_NeedFewChannels_HoweverShortTheWindows()
    {
        var need = new ChannelNeed(known: null);
        for (int slot = 0; slot < 1000; slot++)
        {
            ActivityWindow window =
                ActivityWindow.Of(1, isCensored: true, slot % 200 == 199 ? [(0, Ids(slot, 1), 0)] : []);
            need.Add(window, SlotLoads.Of(window, PreambleTable.Empty(1)), barring: 1);
            need.Review(new LoopOptions(), knownDevices: 200, endsEpoch: false);
        }

        Assert.Equal(1, need.Channels);
    }

    // Two on one preamble meet once in 1,000 slots, so parting them saves 4 collisions within the half-life.
    [Theory]
    [InlineData(1, true)]
    [InlineData(10, false)]
    public void ADeviceIsMoved_OnlyIfThatSavesMoreThanTheOrderCosts(double orderCost, bool isMoved)
    {
        var together = new PreambleTable(Channels: 2, Barring: 1, new() { ["d0"] = 0, ["d1"] = 0 });
        var loop = new AccessLoop(new LoopOptions { OrderCost = orderCost }, together);

        loop.Add(ActivityWindow.Of(1000, isCensored: false, [(5, Ids(0, 2), 0)]));
        loop.Settle();

        Assert.Equal(isMoved, loop.Table.ChannelOf["d0"] != loop.Table.ChannelOf["d1"]);
    }

    private static IEnumerable<string> Ids(int first, int count) =>
        Enumerable.Range(first, count).Select(id => $"d{id}");

    private void Play(int own, double? nearby, int slots)
    {
        _loop.NearbyLoad = nearby / Preambles;
        ActivityWindow window = ActivityWindow.Of(
            50, isCensored: false, Enumerable.Range(0, 50).Select(slot => ((long)slot, Ids(0, own), 0)));
        for (int played = 0; played < slots; played += 50)
        {
            _loop.Balance(window, _loop.Table);
            _loop.Add(window);
            _loop.Settle();
        }
    }
}
