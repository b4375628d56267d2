using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Tests.Emulator;

public sealed class AccessCellTests
{
    // Orders wait for their devices to listen.
    private const int UntilHeard = 70;

    private static readonly EventPopulation OneTry = new(Devices: 3) { Retries = 0 };
    private static readonly ChannelSet One = ChannelSet.Of(4);
    private static readonly ChannelSet Three = ChannelSet.Of(4, 5, 6);

    [Fact]
    public void Devices_ObeyThePlan_OnceItHasReachedThem()
    {
        LoneCell cell = Planned(OneTry);
        Activity collided = cell.Play(Three, slots: 2, () => [0, 1, 2]);

        cell.Cell.Apply(new() { Barring = 1, Channels = 3, Moved = { ["e1"] = 2, ["x"] = 0 }, Carriers = { 6, 5, 4 } });
        Activity waiting = cell.Play(Three, UntilHeard, () => [0, 1, 2]);

        Assert.True(collided.Censored);
        Assert.Equal(
            [(0u, "e2", 1u), (1u, "e2", 1u)],
            collided.Active.Select(slot => (slot.Slot, slot.Devices.Single(), slot.Collisions)));
        Assert.Equal([1, 3], waiting.Active.Select(slot => slot.Devices.Count).Distinct());
        Assert.Equal([(0, 6), (1, 4), (2, 5)], cell.Sent.TakeLast(3).Select(sent => (sent.Device, sent.Channel)));
        Assert.Equal((1, 4), (cell.Devices.Tally.Moves, cell.Downlink.Orders));
    }

    [Fact]
    public void AnOrderThatIsLost_LeavesItsDeviceChoosingAtRandom_AndStillCostsAir()
    {
        LoneCell cell = Planned(OneTry, downlinkLoss: 1);

        cell.Play(Three, slots: 300, () => [0]);

        Assert.Equal([4, 5, 6], cell.Sent.Select(sent => sent.Channel).Distinct().Order());

        // Four tries of each of three orders, at four a slot, and one broadcast.
        Assert.Equal((3, 4.0), (cell.Downlink.LostOrders, cell.Downlink.UsedSlots));
    }

    [Fact]
    public void AWithdrawnChannel_IsLeftBeforeAnyNewPlanComes()
    {
        LoneCell cell = Planned(OneTry);

        cell.Play(held: ChannelSet.Of(4, 5), slots: 50, () => [0, 1, 2]);
        cell.Play(held: ChannelSet.Empty, slots: 10, () => [0, 1, 2]);
        cell.Play(held: ChannelSet.Empty, slots: 10);

        Assert.Equal([4, 5], cell.Sent.Select(packet => packet.Channel).Distinct().Order());
        Assert.Equal((150, 30), (cell.Sent.Count, cell.Score.NoChannel));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(10, 8)]
    [InlineData(64, 64)]
    [InlineData(40, 16)]
    public void WithoutCaptureOrRetries_DeliveryIsSlottedAlohas(int senders, int preambles)
    {
        var population = new EventPopulation(senders) { Retries = 0, HasCapture = false };
        var cell = new LoneCell(population) { PowerOf = device => 10 + device };

        cell.Play(ChannelSet.Of(Enumerable.Range(0, preambles)), slots: 4000, () => Enumerable.Range(0, senders));

        Assert.Equal(
            Math.Pow(1 - (1.0 / preambles), senders - 1), (double)cell.Score.Delivered / cell.Score.Offered, 0.01);
    }

    [Fact]
    public void WithPerfectCapture_EveryPreambleInUseDeliversOne()
    {
        var cell =
            new LoneCell(new EventPopulation(20) { Retries = 0 }) { PowerOf = device => Math.Pow(10, device + 1) };

        cell.Play(ChannelSet.Of(Enumerable.Range(0, 8)), slots: 4000, () => Enumerable.Range(0, 20));

        Assert.Equal(8 * (1 - Math.Pow(7.0 / 8, 20)), cell.Score.Throughput!.Value, 0.05);
    }

    [Theory]
    [InlineData(150, 100, 0, 2, 0)]
    [InlineData(250, 100, 1, 1, 0)]
    [InlineData(1.5, 0, 0, 0, 1)]
    public void TheStrongest_IsReadOnlyIfItStandsOut(
        double first, double second, int delivered, int collided, int drowned)
    {
        var cell = new LoneCell(OneTry) { PowerOf = device => device == 0 ? first : second };

        cell.Play(One, slots: 1, () => second > 0 ? [1, 0] : [0]);

        Assert.Equal((delivered, collided, drowned), (cell.Score.Delivered, cell.Score.Collided, cell.Score.Drowned));
    }

    // Two that collide meet again if they draw the same backoff, which is one of two for an alarm and of eight else.
    [Theory]
    [InlineData(PacketKind.Alarm, 1, 1.0 / 2)]
    [InlineData(PacketKind.Alarm, 3, 1.0 / 8)]
    [InlineData(PacketKind.Report, 1, 1.0 / 8)]
    public void TwoThatCollide_AreLostIfEveryBackoffIsTheSame(PacketKind kind, int retries, double lost)
    {
        var cell = new LoneCell(new EventPopulation(2) { Retries = retries });

        cell.Play(One, slots: 200_000, () => cell.Packets.RoundSlot % 40 == 0 ? [0, 1] : [], kind);

        Assert.Equal(lost, cell.Packets.LostByClass[kind.Name()], 0.015);
        Assert.Equal((10_000, 0), (cell.Packets.Offered, cell.Packets.Queued));
    }

    [Fact]
    public void APacket_IsGivenUpAtItsDeadline_HoweverManyRetriesAreLeft()
    {
        var cell = new LoneCell(new EventPopulation(1) { Retries = 100 }) { PowerOf = _ => 1 };

        cell.Play(One, slots: 100, () => cell.Packets.RoundSlot == 0 ? [0] : [], PacketKind.Alarm);

        Assert.InRange(cell.Sent[^1].Slot, 8, 9);
        Assert.Equal((1, 1.0), (cell.Score.Drowned, cell.Packets.LostByClass["alarm"]));
    }

    [Fact]
    public void ALostAcknowledgement_CostsTriesAndEnergy_ButThePacketCountsOnce()
    {
        var cell = new LoneCell(new EventPopulation(1), downlinkLoss: 1);

        Activity seen = cell.Play(One, slots: 100, () => cell.Packets.RoundSlot == 0 ? [0] : []);

        Assert.Equal((1, 1, 4.0), (cell.Packets.Delivered, seen.Active.Count, cell.Score.TriesPerPacket));

        // Each try reads the beacon, sends at 150 mW and waits at 15 mW, for 20 ms each.
        Assert.Equal(4 * (0.3 + 3 + 0.3), cell.Score.EnergyMjPerPacket!.Value, 1e-9);
    }

    [Theory]
    [InlineData(nameof(ActivityDetail.Censored), false)]
    [InlineData(nameof(ActivityDetail.Retried), true)]
    [InlineData(nameof(ActivityDetail.Complete), true)]
    public void WhetherAStationLearnsWhoWokeTogether_FollowsItsSight(string detail, bool learns)
    {
        var cell = new LoneCell(new EventPopulation(2) { Activity = Enum.Parse<ActivityDetail>(detail) })
        {
            PowerOf = device => device == 0 ? 1000 : 10,
        };
        cell.Play(One, slots: 7);

        Activity seen = cell.Play(One, slots: 20, () => cell.Packets.RoundSlot == 10 ? [0, 1] : []);

        Assert.Equal((20u, 3u, !learns), (seen.Slots, seen.Active[0].Slot, seen.Censored));
        Assert.Equal(learns ? [2] : [1, 1], seen.Active.Select(slot => slot.Devices.Count));
    }

    [Fact]
    public void StandardBarring_LetsOneDeviceAPreambleThrough_AndSparesAlarms()
    {
        var barring = new StandardBarring();
        barring.NoteSlot();
        Enumerable.Range(0, 24).ToList().ForEach(device => barring.NoteContender(isExempt: device < 4));
        var cell = new LoneCell(OneTry);
        cell.Cell.Apply(new AccessUpdate { Barring = 0 });

        cell.Play(One, slots: 60, () => [0], PacketKind.Report);
        cell.Play(One, slots: 60, () => [1], PacketKind.Alarm);

        Assert.Equal(0.3, barring.TakeFactor(preambles: 10));
        Assert.Equal((60, 60), (cell.Score.Barred, cell.Sent.Count(sent => sent.Device == 1)));
    }

    [Fact]
    public void APacketThatTheUplinkDoesNotAdmit_IsNeverSent()
    {
        var cell = new LoneCell(OneTry);
        cell.Admission.AtAggregator(0)[(int)PacketKind.Report] = 0.25;

        cell.Play(One, slots: 4000, () => [0], PacketKind.Report);

        Assert.Equal(0.75, cell.Packets.Lost!.Value, 0.02);
        Assert.Equal(cell.Packets.Delivered, cell.Sent.Count);
    }

    [Fact]
    public void Relocation_ChangesAFifthOfTheTraffic()
    {
        var traffic = new CellTraffic(
            new EventPopulation(100) { Traffic = TrafficKind.Group }, new Position[100], Seeds.Stream(1));
        int[][] Groups() =>
        [
            .. Enumerable.Range(0, 1000).Select(_ => traffic.DrawSlot(1, 1).Select(woke => woke.Device).ToArray())
                .Where(devices => devices.Length == 10).DistinctBy(devices => devices[0]),
        ];

        int[][] before = Groups();
        traffic.Relocate();

        Assert.InRange(Groups().Sum(group => before.Max(old => old.Intersect(group).Count())), 80, 86);
    }

    [Fact]
    public void DevicesThatAnAlarmWakes_StandNearEachOther()
    {
        Random random = Seeds.Stream(1);
        Position[] places = [.. Enumerable.Range(0, 200).Select(_ => new Position(random.Next(400), random.Next(400)))];
        var traffic =
            new CellTraffic(new EventPopulation(200) { Traffic = TrafficKind.Alarm, Load = 0.05 }, places, random);

        IEnumerable<double> apartM =
            from woke in Enumerable.Range(0, 10_000).Select(_ => traffic.DrawSlot(1, 1))
            from first in woke
            from second in woke
            where first.Device < second.Device
            select places[first.Device].DistanceM(places[second.Device]);

        // Two at random in that square are 209 m apart.
        Assert.InRange(apartM.Average(), 0, 140);
    }

    [Fact]
    public void ADevice_LeavesItsStationForAnOffset_ButNotForALittleOne()
    {
        var selection =
            new CellSelection(new([[new(Station: 2, SnrDb: 20), new(Station: 0, SnrDb: 17)]]), stations: 3);
        int StationUnder(double offsetDb)
        {
            selection.OffsetsDb[2] = offsetDb;
            selection.Reselect(0);
            return selection.StationOf(0);
        }

        Assert.Equal([2, 2, 0, 0, 2], new[] { 0, 3.5, 4.5, 2.5, 1.5 }.Select(StationUnder));
    }

    private static LoneCell Planned(EventPopulation population, double downlinkLoss = 0)
    {
        var cell = new LoneCell(population, downlinkLoss);
        cell.Cell.Apply(new AccessUpdate
        {
            Barring = 1,
            Channels = 3,
            Moved = { ["e0"] = 0, ["e1"] = 0, ["e2"] = 1 },
            Carriers = { 6, 5, 4 },
        });
        cell.Play(Three, UntilHeard);
        return cell;
    }
}
