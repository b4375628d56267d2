using IoTRan.Emulator.Access;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Tests.Emulator;

public sealed class AccessMediumTests
{
    private const int Slots = 20_000;

    // What 800 bits in 20 ms on 180 kHz need, by Shannon's formula.
    private static readonly double LeastSinr = Math.Pow(2, 800.0 / 3600) - 1;

    private readonly World _world = new(new WorldSettings(Scenario.City with { Stations = 2 }) { IncumbentCount = 0 });
    private readonly PacketTally _packets = new(stations: 2, slotsPerRound: 1);
    private readonly EventPlacement _placement;
    private readonly AccessMedium _medium;

    public AccessMediumTests()
    {
        _placement = new EventPlacement(_world, devices: 200, default);
        _medium = new AccessMedium(_world, _placement, _packets);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    public void AnotherCellsPacket_InterferesAsRayleighFadingPredicts_OnItsOwnChannelOnly(int itsChannel, bool interferes)
    {
        int faint = _placement.DevicesOf(0).MinBy(each => _placement.MeanMwAt(station: 0, each));
        int loud = _placement.DevicesOf(1).MaxBy(device => _placement.MeanMwAt(station: 0, device));
        double bearableMw = _placement.MeanMwAt(station: 0, faint) / LeastSinr;
        double aloneChance = Math.Exp(-Decibels.ToLinear(_world.Scenario.NoiseDbm) / bearableMw);
        double besideChance = aloneChance / (1 + (_placement.MeanMwAt(station: 0, loud) / bearableMw));

        int through = Enumerable.Range(0, Slots).Count(_ =>
        {
            _medium.StartSlot();
            int packet = _medium.Send(station: 0, faint, channel: 0).Packet;
            _medium.Send(station: 1, loud, itsChannel);
            return _medium.TryRead(packet, rivalsMw: 0);
        });

        Assert.True(besideChance < aloneChance - 0.1);
        Assert.Equal(interferes ? besideChance : aloneChance, (double)through / Slots, tolerance: 0.015);
    }

    [Fact]
    public void AStation_SensesOtherCellsPackets_AndThoseOfItsOwnThatItCouldNotRead()
    {
        int own = _placement.DevicesOf(0).MaxBy(device => _placement.MeanMwAt(station: 0, device));
        int other = _placement.DevicesOf(1)[0];
        Random fading = Seeds.Stream(1);
        double[] sumsMw = new double[3];
        double[] sensedMw = new double[3];
        for (int slot = 0; slot < Slots; slot++)
        {
            _medium.StartSlot();
            _medium.TryRead(_medium.Send(station: 0, own, channel: 111).Packet, rivalsMw: 0);
            _medium.Send(station: 0, own, channel: 112);
            _medium.Send(station: 1, other, channel: 113);
            _medium.SenseLastSlot(station: 0, firstChannel: 111, sensedMw, fading);
            sumsMw = [.. sumsMw.Zip(sensedMw, (sum, mw) => sum + mw)];
        }

        Assert.Equal(0, sumsMw[0] / Slots / _placement.MeanMwAt(station: 0, own), tolerance: 0.001);
        Assert.Equal(1, sumsMw[1] / Slots / _placement.MeanMwAt(station: 0, own), tolerance: 0.03);
        Assert.Equal(1, sumsMw[2] / Slots / _placement.MeanMwAt(station: 0, other), tolerance: 0.03);
    }

    [Fact]
    public void AnIncumbent_DrownsPacketsInItsBand_AndIsHitByThem_UntilItGoes()
    {
        int device = _placement.DevicesOf(0).MinBy(each => _placement.MeanMwAt(station: 0, each));
        (double Through, double? Harmful) Play(int channel)
        {
            _packets.Clear();
            int through = Enumerable.Range(0, 1000).Count(_ =>
            {
                _medium.StartSlot();
                int packet = _medium.Send(station: 0, device, channel).Packet;
                _medium.CountHarm();
                return _medium.TryRead(packet, rivalsMw: 0);
            });
            return (through / 1000.0, _packets.HarmfulShare);
        }

        _world.Add(new Incumbent(_placement.Devices[device].Position, FirstBand: 0, Bands: 1, PowerPerChannelDbm: 50));
        (double Through, double? Harmful) inBand = Play(channel: 0);
        double atIncumbentMw = _placement.MeanMwAt(_world.Links.Around(incumbent: 0), device);
        double expectedInrDb = Decibels.FromLinear(atIncumbentMw / 111) - _world.Scenario.NoiseDbm;
        Assert.Equal(expectedInrDb, _packets.IncumbentInrDb!.Value, tolerance: 1e-6);
        (double Through, double? Harmful) beside = Play(channel: 111);
        _world.RemoveAddedIncumbents();
        (double Through, double? Harmful) after = Play(channel: 0);

        Assert.Equal((1, 0, 0), (inBand.Harmful, beside.Harmful, after.Harmful));
        Assert.True(inBand.Through < 0.05 && beside.Through > 0.3 && after.Through > 0.3);
    }
}
