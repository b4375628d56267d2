using IoTRan.Api;
using IoTRan.WebConsole.Devices;

namespace IoTRan.WebConsole.Access;

/// <summary>One station's preambles, and their figures since the station was chosen.</summary>
public sealed partial class AccessView
{
    private const int MostSamples = 600;
    private const int MostNamed = 40;
    private const string NoEpoch = "No epoch has been planned yet.";

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        string station = (await Silo.GetLayoutAsync(new() { Network = place.Network })).StationOf(place);
        GetAccessPlanResponse plan =
            await Silo.GetAccessPlanAsync(new() { Network = place.Network, Station = station });
        IEnumerable<Sample> kept = before?.Station == station ? before.Samples.TakeLast(MostSamples - 1) : [];
        return new Reading(station, plan, [.. kept, SampleOf(plan)]);
    }

    private static ValueList<Row> PreambleRows(GetAccessPlanResponse plan) =>
    [
        .. plan.Devices.GroupBy(each => each.Value, each => each.Key)
            .OrderBy(group => group.Key)
            .Select(group => new Row($"{group.Key}", [$"{group.Key}", UserText.Named(group.Order(), MostNamed)])),
    ];

    private Sample SampleOf(GetAccessPlanResponse plan) => new(
        NowUnixMs,
        Given(plan.HasCollisionWeight, plan.CollisionWeight),
        Given(plan.HasUniformCollisionWeight, plan.UniformCollisionWeight),
        Given(plan.HasLowerBound, plan.LowerBound),
        plan.Barring,
        Given(plan.HasThroughput, plan.Throughput));

    private Tile[] TilesOf(GetAccessPlanResponse plan)
    {
        Sample last = Shown!.Samples[^1];
        bool isShort = plan.NeededChannels > plan.Channels;
        string needed = isShort ? $"its devices need {plan.NeededChannels}" : $"by {plan.Method}";
        return
        [
            new("Preambles", Number(plan.Channels), needed, isShort ? Tone.Warning : Tone.Plain),
            new("Devices", Number(plan.Devices.Count), $"the last plan moved {Number(plan.Moved)}"),
            new("Colliding pairs per slot", Number(last.Planned), $"{Number(last.AtRandom)} at random"),
            new("Let through", Percent(plan.Barring), plan.Barring == 1 ? "no barring" : "the rest are barred"),
            new("Successes per slot", Number(last.Throughput), $"after {Count(plan.Epochs, "epoch")}"),
        ];
    }

    private Curve CurveOf(string name, Func<Sample, double?> figure) =>
        Curve.Of(name, Shown!.Samples, each => each.UnixMs, figure);

    private ValueList<Note?> NotesOn(GetAccessPlanResponse plan, string station) =>
    [
        plan is { Devices.Count: 0, HeldBack: false } ? DeviceNotes.NoActivity(Place.Network, station) : null,
        Note.If(
            plan.HeldBack, Tone.Warning, "The network is not live, so a newer plan is held back. Controls shows it."),
        Note.If(plan.Fault.Length > 0, Tone.Bad, plan.Fault),
    ];

    public sealed record Reading(string Station, GetAccessPlanResponse Plan, IReadOnlyList<Sample> Samples);

    /// <summary>The three weights are colliding pairs per slot.</summary>
    public sealed record Sample(
        long UnixMs, double? Planned, double? AtRandom, double? LowerBound, double Barring, double? Throughput);
}
