using IoTRan.Api.V1;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Tests.Emulator;

/// <summary>One of the emulator's cells, with no other cell. Powers are in units of the noise.</summary>
internal sealed class LoneCell : IAccessMedium
{
    private readonly List<double> _powers = [];

    public LoneCell(EventPopulation population, double downlinkLoss = 0)
    {
        Devices = new DeviceStates(population, Packets, Admission);
        Downlink = new Downlink(downlinkLoss, Seeds.Stream(1));
        Cell = new AccessCell(station: 0, Devices, Downlink, seed: 1);
    }

    public PacketTally Packets { get; } = new(stations: 1, slotsPerRound: 1);

    public Admission Admission { get; } = new(aggregators: 1);

    public DeviceStates Devices { get; }

    public Downlink Downlink { get; }

    public AccessCell Cell { get; }

    /// <summary>By device. It is asked once for each try, so it may draw a fade.</summary>
    public Func<int, double> PowerOf { get; init; } = _ => 1000;

    public double LeastSinr { get; init; } = 2;

    public List<(long Slot, int Device, int Channel)> Sent { get; } = [];

    public AccessScore Score => AccessScore.Of(Devices.Tally, cells: 1, epochSlots: 100);

    /// <summary>Gives what the station saw.</summary>
    public Activity Play(ChannelSet held, int slots, Func<IEnumerable<int>>? waking = null, PacketKind kind = default)
    {
        Cell.Tune(held);
        for (int slot = 0; slot < slots; slot++)
        {
            foreach (int device in waking?.Invoke() ?? [])
            {
                Cell.Wake(device, kind);
            }

            Cell.Send(this);
            Cell.Listen(this);
            Devices.Tally.Slots++;
            Packets.EndRound();
        }

        return Cell.TakeWindow()!;
    }

    (int Packet, double PowerMw) IAccessMedium.Send(int station, int device, int channel)
    {
        Sent.Add((Packets.RoundSlot, device, channel));
        _powers.Add(PowerOf(device));
        return (Sent.Count - 1, _powers[^1]);
    }

    bool IAccessMedium.TryRead(int packet, double rivalsMw) => _powers[packet] >= LeastSinr * (1 + rivalsMw);
}
