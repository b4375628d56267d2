using System.Collections.Concurrent;
using Google.Protobuf;
using IoTRan.Api.V1;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Emulator.Access;

/// <summary>One contender's event-driven devices: a cell of them at each station, and the air that all cells share.</summary>
internal sealed class EventDevices : IDevices
{
    // Stations take turns to report about this many slots at a time, which is a second at the usual pace.
    private const int WindowSlots = 50;

    private readonly EventPopulation _population;
    private readonly DeviceSurroundings _surroundings;
    private readonly PacketLedger _ledger;
    private readonly Air _air;
    private readonly OrderedDictionary<string, AccessCell> _cells = [];

    // Updates come on the agent's thread, and take effect between rounds.
    private readonly ConcurrentQueue<AccessUpdate> _updates = [];
    private long _playedSlots;
    private long? _relocateAtSlot;

    public EventDevices(EventPopulation population, EventGround ground, DeviceSurroundings surroundings, PacketLedger ledger)
    {
        (_population, _surroundings, _ledger) = (population, surroundings, ledger);
        _relocateAtSlot = (long?)population.RelocateAfterEpochs * population.EpochSlots;
        _air = new Air(surroundings.World, ground, ledger);
        foreach ((int station, Site site) in surroundings.World.Stations.Index())
        {
            if (ground.DevicesOf(station) is [_, ..] devices)
            {
                _cells[site.Id] = new AccessCell(population, devices, surroundings.World.Seed, station)
                {
                    IsWatched = surroundings.Controller is not null,
                };
            }
        }
    }

    private bool IsPlanned => _surroundings.Contender.Controls(Loop.Access);

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        Prepare();
        for (int slot = 0; slot < _population.SlotsPerRound; slot++)
        {
            PlaySlot(slot);
        }

        int roundsPerWindow = Math.Max(1, Math.Min(WindowSlots, _population.EpochSlots) / _population.SlotsPerRound);
        foreach ((string station, AccessCell cell) in _cells.Where(each => (round + each.Value.Station) % roundsPerWindow == 0))
        {
            if (!IsPlanned)
            {
                cell.BarAsLteDoes();
            }

            // It is reported even where the plan is not followed, since the station's demand comes of it.
            Activity window = cell.TakeWindow();
            if (_surroundings.Controller is { } controller)
            {
                await controller.ReportActivityAsync(station, window, cancellation);
            }
        }
    }

    public void Obey(IMessage plan)
    {
        if (plan is AccessUpdate update && IsPlanned)
        {
            _updates.Enqueue(update);
        }
    }

    public void EndWarmUp()
    {
        foreach (AccessCell cell in _cells.Values)
        {
            cell.Tally.Clear();
        }
    }

    public AccessScore Score() => AccessScore.Of([.. _cells.Values.Select(cell => cell.Tally)], _population.EpochSlots);

    private void Prepare()
    {
        while (_updates.TryDequeue(out AccessUpdate? update))
        {
            _cells.GetValueOrDefault(update.Station)?.Obey(update);
        }

        bool relocates = _playedSlots >= _relocateAtSlot;
        _relocateAtSlot = relocates ? null : _relocateAtSlot;
        _playedSlots += _population.SlotsPerRound;
        foreach (AccessCell cell in _cells.Values)
        {
            cell.Tune(_surroundings.Radios.ChannelsOf(cell.Station));
            if (relocates)
            {
                cell.Relocate();
            }
        }
    }

    private void PlaySlot(int slot)
    {
        _air.StartSlot();
        foreach (AccessCell cell in _cells.Values)
        {
            cell.Send(_air, _surroundings.World.AlarmSurge);
        }

        foreach (AccessCell cell in _cells.Values)
        {
            cell.Listen(_air, _ledger, slot);
        }
    }
}
