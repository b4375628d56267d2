using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Access;

/// <summary>One contender's event-driven devices: a cell at each station, and the medium that all share.</summary>
internal sealed class EventDevices(
    EventPopulation population, EventPlacement placement, DeviceContext context, PacketTally packets) : IDevices
{
    // Stations take turns to report about this many slots at a time, which is a second at the usual pace.
    private const int WindowSlots = 50;

    private readonly AccessMedium _medium = new(context.World, placement, packets);
    private readonly OrderedDictionary<string, AccessCell> _cells = CellsOf(population, placement, context);
    private long? _relocateAtSlot = (long?)population.RelocateAfterEpochs * population.EpochSlots;
    private long _playedSlots;

    private bool IsPlanned => context.Contender.Controls(Loop.Access);

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        Prepare();
        for (int slot = 0; slot < population.SlotsPerRound; slot++)
        {
            PlaySlot(slot);
        }

        int roundsPerWindow = Math.Max(1, Math.Min(WindowSlots, population.EpochSlots) / population.SlotsPerRound);
        bool IsDue(AccessCell cell) => (round + cell.Station) % roundsPerWindow == 0;
        foreach ((string station, AccessCell cell) in _cells.Where(each => IsDue(each.Value)))
        {
            if (!IsPlanned)
            {
                cell.BarAsLteDoes();
            }

            // It is reported even where the plan is not followed, since the station's demand comes of it.
            Activity window = cell.TakeWindow();
            if (context.Controller is { } controller)
            {
                await controller.ReportAsync(new() { Station = station, Activity = window }, cancellation);
            }
        }
    }

    public void Apply(IMessage plan, long receivedUs)
    {
        if (plan is AccessUpdate update && IsPlanned)
        {
            _cells.GetValueOrDefault(update.Station)?.Apply(update);
        }
    }

    public void EndWarmUp()
    {
        foreach (AccessCell cell in _cells.Values)
        {
            cell.EndWarmUp();
        }
    }

    public AccessScore Score() => AccessScore.Of([.. _cells.Values.Select(cell => cell.Tally)], population.EpochSlots);

    private static OrderedDictionary<string, AccessCell> CellsOf(
        EventPopulation population, EventPlacement placement, DeviceContext context) => new(
        from station in context.World.Stations.Index()
        let devices = placement.DevicesOf(station.Index)
        where devices.Length > 0
        select KeyValuePair.Create(
            station.Item.Id,
            new AccessCell(population, devices, context.World.Seed, station.Index)
            {
                IsWatched = context.Controller is not null,
            }));

    private void Prepare()
    {
        bool relocates = _playedSlots >= _relocateAtSlot;
        _relocateAtSlot = relocates ? null : _relocateAtSlot;
        _playedSlots += population.SlotsPerRound;
        foreach (AccessCell cell in _cells.Values)
        {
            cell.Tune(context.Radios.ChannelsOf(cell.Station));
            if (relocates)
            {
                cell.Relocate();
            }
        }
    }

    private void PlaySlot(int slot)
    {
        _medium.StartSlot();
        foreach (AccessCell cell in _cells.Values)
        {
            cell.Send(_medium, context.World.AlarmSurge);
        }

        foreach (AccessCell cell in _cells.Values)
        {
            cell.Listen(_medium, packets, slot);
        }
    }
}
