using IoTRan.Access.Baselines;
using IoTRan.Access.Traffic;
using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;

namespace IoTRan.Tests.Access;

public sealed class AccessCellTests
{
    private static readonly EventPopulation AlwaysAwake = new(Devices: 3) { Traffic = TrafficKind.Group, GroupChance = 1 };
    private static readonly ChannelSet Three = ChannelSet.Of(4, 5, 6);

    private readonly ClearMedium _medium = new();

    [Fact]
    public void Devices_ObeyThePlan_AndTheStationHearsOnlyThoseAlone()
    {
        AccessCell cell = Planned(AlwaysAwake);

        Activity collided = Watch(cell, Three, slots: 2);
        cell.Apply(new AccessUpdate { Barring = 1, Channels = 3, Moved = { ["e1"] = 2, ["x"] = 0 }, Carriers = { 6, 5, 4 } });
        Activity apart = Watch(cell, Three, slots: 2);

        Assert.True(collided.Censored);
        Assert.Equal(
            [(0u, "e2", 1u), (1u, "e2", 1u)],
            collided.Active.Select(slot => (slot.Slot, slot.Devices.Single(), slot.Collisions)));
        Assert.Equal([(3, 0u), (3, 0u)], apart.Active.Select(slot => (slot.Devices.Count, slot.Collisions)));
        Assert.Equal([(0, 6), (1, 4), (2, 5)], _medium.Sent.TakeLast(3).Order());
        var score = AccessScore.Of([cell.Tally], epochSlots: 4);
        Assert.Equal(
            (12, 8, 4, 2, 1.0 / 3), (score.Offered, score.Delivered, score.Collided, score.Throughput, score.MovedPerEpoch));
    }

    [Fact]
    public void AWithdrawnChannel_IsLeftBeforeAnyNewPlanComes()
    {
        AccessCell cell = Planned(AlwaysAwake);

        Watch(cell, held: ChannelSet.Of(4, 5), slots: 50);
        Watch(cell, held: ChannelSet.Empty, slots: 10);

        Assert.Equal([4, 5], _medium.Sent.Select(packet => packet.Channel).Distinct().Order());
        Assert.Equal((150, 30), (_medium.Sent.Count, cell.Tally[PacketOutcome.NoChannel]));
    }

    [Theory]
    [InlineData(nameof(ActivityDetail.Censored), 1)]
    [InlineData(nameof(ActivityDetail.Retried), 2.8)]
    [InlineData(nameof(ActivityDetail.Complete), 3)]
    public void WhatAStationLearns_FollowsItsSight(string detail, double devicesPerSlot)
    {
        Activity seen = Watch(Planned(AlwaysAwake with { Activity = Enum.Parse<ActivityDetail>(detail) }), Three, slots: 2000);

        Assert.Equal(devicesPerSlot, seen.Active.Average(slot => slot.Devices.Count), 0.03);
        Assert.Equal(detail == nameof(ActivityDetail.Censored), seen.Censored);
    }

    [Fact]
    public void WithNoController_TheThroughputIsLtes()
    {
        AccessCell cell = CellOf(new EventPopulation(120) { Traffic = TrafficKind.Group, GroupChance = 0.5, Preambles = 10 });

        Play(cell, Three, slots: 500);
        cell.BarAsLteDoes();
        cell.EndWarmUp();
        Play(cell, Three, slots: 5000);

        var score = AccessScore.Of([cell.Tally], epochSlots: 1000);
        double lte = new UniformChoice(new GroupActivity(new GroupTraffic(120, 10, 0.5)), 10).Throughput(1.0 / 6);
        Assert.Equal(lte, score.Throughput!.Value, 0.07);
        Assert.Equal(5.0 / 6, (double)score.Barred / score.Offered, 0.01);
    }

    [Fact]
    public void Contenders_FaceTheSameTraffic_AndRelocationChangesAFifthOfIt()
    {
        var population = new EventPopulation(100) { Traffic = TrafficKind.Group, Activity = ActivityDetail.Complete };
        (AccessCell free, AccessCell barred) = (CellOf(population), CellOf(population));
        barred.Apply(new AccessUpdate { Barring = 0.5, Channels = 4 });
        string[][] Groups() =>
            [.. Watch(free, Three, 1000).Active.Where(slot => slot.Devices.Count == 10).Select(slot => slot.Devices.ToArray())];

        Assert.Equal(Watch(free, Three, slots: 100), Watch(barred, Three, slots: 100));
        string[][] before = Groups();
        free.Relocate();
        IEnumerable<int> stayed =
            Groups().DistinctBy(group => group[0]).Select(group => before.Max(old => old.Intersect(group).Count()));
        Assert.InRange(stayed.Sum(), 80, 86);
    }

    private static AccessCell CellOf(EventPopulation population) =>
        new(population, [.. Enumerable.Range(0, population.Devices)], seed: 1, station: 0);

    private static AccessCell Planned(EventPopulation population)
    {
        AccessCell cell = CellOf(population);
        cell.Apply(new AccessUpdate
        {
            Barring = 1,
            Channels = 3,
            Moved = { ["e0"] = 0, ["e1"] = 0, ["e2"] = 1 },
            Carriers = { 6, 5, 4 },
        });
        return cell;
    }

    private void Play(AccessCell cell, ChannelSet held, int slots)
    {
        var packets = new PacketTally(stations: 1, slotsPerRound: 1);
        cell.Tune(held);
        for (int slot = 0; slot < slots; slot++)
        {
            cell.Send(_medium, alarmSurge: 1);
            cell.Listen(_medium, packets, slotOfRound: 0);
        }
    }

    private Activity Watch(AccessCell cell, ChannelSet held, int slots)
    {
        Play(cell, held, slots);
        return cell.TakeWindow();
    }

    private sealed class ClearMedium : IAccessMedium
    {
        public List<(int Device, int Channel)> Sent { get; } = [];

        public int Send(int station, int device, int channel)
        {
            Sent.Add((device, channel));
            return Sent.Count - 1;
        }

        public bool GetsThrough(int packet) => true;
    }
}
