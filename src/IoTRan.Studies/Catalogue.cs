using IoTRan.Studies.Access;
using IoTRan.Studies.Joined;
using IoTRan.Studies.Slots;
using IoTRan.Studies.Spectrum;
using IoTRan.Studies.Uplink;

namespace IoTRan.Studies;

public static class Catalogue
{
    public static IReadOnlyList<Study> All { get; } =
    [
        new AssignmentStudy(),
        new DetectionStudy(),
        new DeflectionStudy(),
        new MapStudy(),
        new SensingStudy(),
        new RadiusStudy(),
        new IterationStudy(),
        new DensityStudy(),
        new CityStudy(),
        new InferenceStudy(),
        new GraphStudy(),
        new ConvergenceStudy(),
        new CountStudy(),
        new ErrorStudy(),
        new TimeStudy(),
        new MobilityStudy(),
        new BoundStudy(),
        new SolverStudy(),
        new ChannelsStudy(),
        new ReachStudy(),
        GroupStudy.Small,
        GroupStudy.Large,
        new ServerStudy(),
        new JointStudy(),
        new MeteringStudy(),
        new StressStudy(),
        new CapacityStudy(),
        new ContestStudy(),
        new LoadStudy(),
        new LoopsStudy(),
        new RecoveryStudy(),
    ];
}
