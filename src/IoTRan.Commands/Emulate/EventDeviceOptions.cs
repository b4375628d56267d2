using System.CommandLine;
using IoTRan.Emulator.Access;

namespace IoTRan.Commands.Emulate;

/// <summary>The command line of event-driven devices.</summary>
internal sealed class EventDeviceOptions
{
    public const string LoadName = "--load";

    private static readonly EventPopulation Usual = new(Devices: 0);

    private readonly ChoiceOption<TrafficKind> _traffic =
        new("--traffic", "What wakes event-driven devices. Default: mixed.");

    private readonly Option<double?> _load = NumberOption.Within(
        LoadName, "X", 0.001, 100,
        "Scales how often they wake. Default: 1, which is ten packets a slot from 200 devices.");

    private readonly ChoiceOption<ActivityDetail> _activity = new(
        "--activity", "What a station learns of devices that collide or are barred. Default: censored, which is nothing.");

    private readonly Option<int?> _preambles = NumberOption.Within(
        "--preambles", "L", 1, 4096, "Fixes how many each station has. Default: one on each channel that it holds.");

    private readonly Option<int?> _mostChannels = NumberOption.Within(
        "--max-channels", "N", 1, 4096, $"How many channels a station receives at once. Default: {Usual.MostChannels}.");

    private readonly Option<int?> _slotsPerRound = NumberOption.Within(
        "--access-slots", "N", 1, 10_000, $"Random-access slots in a round. Default: {Usual.SlotsPerRound}.");

    private readonly Option<int?> _epochSlots = NumberOption.Within(
        "--epoch-slots", "N", 1, 1_000_000_000, $"A station replans after this many. Default: {Usual.EpochSlots}.");

    private readonly Option<double?> _wakeChance = NumberOption.Within(
        "--group-chance", "P", 0, 1.0, $"For group traffic: a group's chance to wake in a slot. Default: {Usual.GroupChance}.");

    private readonly Option<int?> _relocateAfter = NumberOption.Within(
        "--relocate-after", "EPOCHS", 1, 1_000_000, "Then a fifth of the event-driven devices change places. Default: never.");

    private readonly Option<int?> _retries = NumberOption.Within(
        "--retries", "N", 0, 100, $"Tries of a packet after the first. Default: {Usual.Retries}.");

    private readonly Option<bool> _noCapture = new("--no-capture")
    {
        Description = "No packet survives a collision. By default the strongest may.",
    };

    private readonly Option<double?> _cellOffsetDb = NumberOption.Within(
        "--max-cell-offset-db", "DB", 0, 24.0,
        $"How far tuned may shift the edges of cells to even out their loads. Default: {Usual.MostCellOffsetDb}.");

    public IEnumerable<Option> All =>
    [
        _traffic, _load, _activity, _preambles, _mostChannels, _slotsPerRound, _epochSlots, _wakeChance, _relocateAfter,
        _retries, _noCapture, _cellOffsetDb,
    ];

    public EventPopulation? Read(ParseResult parsed, int devices) => devices == 0 ? null : new EventPopulation(devices)
    {
        Traffic = _traffic.In(parsed) ?? Usual.Traffic,
        Load = parsed.GetValue(_load) ?? Usual.Load,
        Activity = _activity.In(parsed) ?? Usual.Activity,
        Preambles = parsed.GetValue(_preambles),
        MostChannels = parsed.GetValue(_mostChannels) ?? Usual.MostChannels,
        SlotsPerRound = parsed.GetValue(_slotsPerRound) ?? Usual.SlotsPerRound,
        EpochSlots = parsed.GetValue(_epochSlots) ?? Usual.EpochSlots,
        GroupChance = parsed.GetValue(_wakeChance) ?? Usual.GroupChance,
        Retries = parsed.GetValue(_retries) ?? Usual.Retries,
        HasCapture = !parsed.GetValue(_noCapture),
        MostCellOffsetDb = parsed.GetValue(_cellOffsetDb) ?? Usual.MostCellOffsetDb,
        RelocateAfterEpochs = parsed.GetValue(_relocateAfter),
    };
}
