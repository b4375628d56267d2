using IoTRan.Radio;
using IoTRan.Slots;
using IoTRan.Slots.Baselines;
using IoTRan.Slots.Model;
using IoTRan.Slots.Relaxation;
using IoTRan.Slots.Rounding;

namespace IoTRan.Studies.Slots;

/// <summary>One of the networks of Gu et al., and every method's schedule for it.</summary>
internal sealed class SlotGrid(Deployment deployment, StudyRun run, SlotParameters? parameters = null)
{
    public const string DevicesLabel = "Devices";
    public const string ErrorLabel = "Mean packet error";
    public const double LeastError = 1e-9;

    // Its time grows with the cube of the devices.
    private const int MostForAdmm = 150;

    private static readonly SchedulingMethod[] ChartOrder =
    [
        SchedulingMethod.SigSdp, SchedulingMethod.Rand, SchedulingMethod.Lp, SchedulingMethod.Mintp,
        SchedulingMethod.Masso, SchedulingMethod.Search, SchedulingMethod.Admm,
    ];

    public SlotProblem Problem { get; } =
        new(deployment.Measure(parameters ?? SlotParameters.Default), parameters ?? SlotParameters.Default);

    public int Devices => Problem.DeviceCount;

    /// <summary>The paper's, with as few roundings as its authors' code makes.</summary>
    public RelaxationOptions Options { get; } =
        new() { Seed = run.Seed, Rounding = RoundingEffort.Authors, Threads = 1 };

    public IEnumerable<SchedulingMethod> Methods =>
        ChartOrder.Where(method => method != SchedulingMethod.Admm || Devices <= MostForAdmm);

    public static string LabelOf(SchedulingMethod method) =>
        method == SchedulingMethod.Search ? "search (ours)" : method.ToName();

    public static SlotGrid Of(int cellsPerSide, StudyRun run) => new(GridNetwork.Generate(cellsPerSide, run.Seed), run);

    public SlotSchedule Schedule(SchedulingMethod method, int? slots = null) =>
        new SlotMethods(Problem, Options, run.Cancellation).Schedule(method, slots);

    public ErrorScore Score(SlotSchedule schedule) =>
        ErrorScorer.Score(Problem, schedule, deployment, run.Cancellation);
}
