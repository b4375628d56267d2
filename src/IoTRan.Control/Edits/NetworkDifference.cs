using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;

namespace IoTRan.Control.Edits;

/// <summary>How one network differs from another, in lines for a person.</summary>
/// <param name="Lines">All of them, the dangerous ones first.</param>
/// <param name="Dangerous">How many can take a radio off its channels, or undo what an operator has set.</param>
internal sealed record NetworkDifference(string[] Lines, int Dangerous)
{
    // These decide which channels are free, who may share one, how many a station asks for, or who may send at all.
    private static readonly string[] DangerousSettings =
    [
        "spectrum.", "profile", "sharing", "sensing", "allocation", "threshold_dbm", "radius_m", "round_ms",
        "stale_after_ms", "hold_off_ms", "moves.approval", "slots.channel", "slots.max_power_dbm",
        "slots.forget_after_ms", "access.max_channels", "uplink.subcarriers",
    ];

    public static NetworkDifference Between(NetworkSpec? beforeSpec, NetworkSpec afterSpec)
    {
        Network after = NetworkTranslation.ToNetwork(afterSpec);
        if (beforeSpec is null)
        {
            string created = $"created, with {Words.Count(after.Stations.Count, "station")}";
            return new([created, .. Controls(new OperatorControls(), after.Controls)], Dangerous: 0);
        }

        // Stations come last, as there may be thousands.
        Network before = NetworkTranslation.ToNetwork(beforeSpec);
        ILookup<bool, string> byDanger = Controls(before.Controls, after.Controls)
            .Select(line => new Change(line, IsDangerous: true))
            .Concat(Settings(before, after))
            .Concat(Stations(before, after))
            .ToLookup(change => change.IsDangerous, change => change.Line);
        return new([.. byDanger[true], .. byDanger[false]], byDanger[true].Count());
    }

    private static IEnumerable<string> Controls(OperatorControls before, OperatorControls after)
    {
        static string WindowOf(OperatorControls controls) => controls.HasWindow ? controls.Window : "none";

        static string[] Setting(string name, string was, string now) => was == now ? [] : [$"{name}: {was} -> {now}"];

        return
        [
            .. Setting("mode", before.ModeName(), after.ModeName()),
            .. Setting("window", WindowOf(before), WindowOf(after)),
            .. before.Blocks.Except(after.Blocks).Select(block => $"unblocked {block.Describe()}"),
            .. before.Pins.Except(after.Pins).Select(pin => $"unpinned {pin.Describe()}"),
            .. before.Drained.Except(after.Drained).Select(id => $"undrained {Named(id)}"),
            .. after.Blocks.Except(before.Blocks).Select(block => $"blocked {block.Describe()}"),
            .. after.Drained.Except(before.Drained).Select(id => $"drained {Named(id)}"),
            .. after.Pins.Except(before.Pins).Select(pin => $"pinned {pin.Describe()}"),
        ];
    }

    private static IEnumerable<Change> Settings(Network before, Network after)
    {
        static Network SettingsOf(Network network)
        {
            Network settings = network.Clone();
            settings.Stations.Clear();
            settings.Controls = null;
            return settings;
        }

        static bool IsDangerous(FieldDifference field) => field.IsRemoval
            || Array.Exists(DangerousSettings, start => field.Path.StartsWith(start, StringComparison.Ordinal));

        return FieldDifference.Between(SettingsOf(before), SettingsOf(after))
            .Select(field => new Change($"{field}", IsDangerous(field)));
    }

    private static IEnumerable<Change> Stations(Network before, Network after)
    {
        Dictionary<string, Station> old = before.Stations.ToDictionary(station => station.Id);
        string[] oldIds = [.. before.Stations.Select(station => station.Id)];
        string[] newIds = [.. after.Stations.Select(station => station.Id)];
        IEnumerable<Change> Of(Station station) => old.TryGetValue(station.Id, out Station? was)
            ? OfStation(was, station)
            : [new($"{Named(station.Id)} added", IsDangerous: false)];

        Change[] reordering = FieldDifference.IsReordered(oldIds, newIds) ? [new("stations: reordered", false)] : [];
        return
        [
            .. oldIds.Except(newIds).Select(id => new Change($"{Named(id)} removed", IsDangerous: true)),
            .. after.Stations.SelectMany(Of),
            .. reordering,
        ];
    }

    private static IEnumerable<Change> OfStation(Station before, Station after)
    {
        if (before.Equals(after))
        {
            return [];
        }

        // Without a demand it wants what its devices need, which may be 1.
        bool mayWantFewer = (after.HasDemand ? after.Demand : 1) < (before.HasDemand ? before.Demand : 1);
        bool IsDangerous(FieldDifference field) =>
            field.Path is "threshold_dbm" or "offset_db" || (field.Path == "demand" && mayWantFewer);

        // Its neighbours may take many lines, and all else shares one.
        return FieldDifference.Between(before, after)
            .GroupBy(field => field.Path == "neighbours" ? field.How : "")
            .Select(fields => new Change($"{Named(after.Id)}: {string.Join(", ", fields)}", fields.Any(IsDangerous)));
    }

    // In full, as two long ids may differ only at the end.
    private static string Named(string station) => $"station \"{station}\"";

    private sealed record Change(string Line, bool IsDangerous);
}
