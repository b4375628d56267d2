using IoTRan.WebConsole.Devices;

namespace IoTRan.WebConsole.Slots;

/// <summary>The schedule of the periodic devices, and how good it is.</summary>
public sealed partial class SlotsView
{
    private const double MarginStepDb = 0.25;
    private const uint MostTightest = 10;

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        // Only the plan's figures are needed. With no station it would come with every device.
        GetLayoutResponse layout = await Silo.GetLayoutAsync(new() { Network = place.Network });
        string any = layout.StationOf(place with { Station = null });
        return new Reading(
            await Silo.GetSlotPlanAsync(new() { Network = place.Network, Station = any }),
            await Silo.GetSlotQualityAsync(new() { Network = place.Network }),
            await Silo.ListDevicesAsync(new() { Network = place.Network, Limit = MostTightest }),
            await Silo.ListProblemsAsync(new() { Network = place.Network }));
    }

    private static double MiddleOfStep(float marginDb) => MarginStepDb * (Math.Floor(marginDb / MarginStepDb) + 0.5);

    private static Curve LoadCurve(IReadOnlyList<uint> bySlot) =>
        new("devices in the slot", bySlot.Count, slot => slot, slot => bySlot[slot]) { IsBars = true };

    private static Tile[] TilesOf(GetSlotPlanResponse plan, GetSlotQualityResponse quality)
    {
        double? leastDb = quality.MarginsDb is [var least, ..] ? Math.Round(least, 2) : null;
        return
        [
            new("Slots in a period", Number(plan.Slots), $"by {plan.Method}"),
            new(
                "Lower bound",
                Number(plan.LowerBound),
                plan.ProvenOptimal ? "none is shorter" : "no schedule has fewer"),
            new("Devices", Number(quality.DevicesBySlot.Sum(each => each)), "have a slot"),
            new("Least margin", WithUnit(leastDb, "dB"), "over the signal needed", Tones.BadIf(leastDb < 0)),
            new("Version", $"{plan.Version}", $"moved {Count(plan.Moved, "device")}"),
        ];
    }

    private static Curve[] GapCurves(IReadOnlyList<RelaxationGap> gaps) =>
    [
        Curve.Of("gap", gaps, at => at.Iteration, at => at.WorstViolation - at.DualBound),
        Curve.Of("worst violation", gaps, at => at.Iteration, at => at.WorstViolation),
        Curve.Of("dual bound", gaps, at => at.Iteration, at => at.DualBound),
    ];

    private ValueList<Note?> NotesOn(GetSlotPlanResponse plan) =>
    [
        plan is { Slots: 0, HeldBack: false, OutOfReach: [] } ? DeviceNotes.NoPeriodic(Place.Network) : null,
        Note.If(plan.HeldBack, Tone.Warning, "The network is not live, so a schedule is held back. Controls shows it."),
        Note.If(plan.Fault.Length > 0, Tone.Bad, $"The schedule is not being kept up to date: {plan.Fault}"),
    ];

    public sealed record Reading(
        GetSlotPlanResponse Plan,
        GetSlotQualityResponse Quality,
        ListDevicesResponse Tightest,
        ListProblemsResponse Problems);
}
