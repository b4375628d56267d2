using IoTRan.Control.Networks;
using IoTRan.Slots.Model;

namespace IoTRan.Control.Slots;

/// <summary>The lists and the settings at one moment. Nothing in it changes, so a job can use it.</summary>
internal sealed record SlotSnapshot(long Changes, HeardList[] Lists, SlotLoopSettings Settings)
{
    public NetworkControls Controls { get; init; } = NetworkControls.None;

    public long Gains => Lists.Sum(list => (long)list.Devices.Length);

    public GainTable ToTable() => GainTable.Of(Lists.SelectMany(list => list.Rows())) with
    {
        SilentStations = Lists.Where(list => list.IsSilent).Select(list => list.Station).ToHashSet(),
    };

    public SlotProblem ToProblem() => new(ToTable(), Settings.Parameters);
}
