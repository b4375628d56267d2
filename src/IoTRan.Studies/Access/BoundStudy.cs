using IoTRan.Access;
using IoTRan.Access.Model;
using IoTRan.Radio.Traffic;

namespace IoTRan.Studies.Access;

internal sealed class BoundStudy : Study
{
    private static readonly Sized<int[]> DeviceCounts = new([30], [20, 40, 60, 100], [20, 40, 60, 100, 200]);
    private static readonly int[] ChannelCounts = [4, 9, 16];

    private static readonly Chart Bound =
        new("bound", "The union bound on annealed plans", "Devices", "Chance of a collision on a channel") { LogFloor = 1e-4 };

    public override string Name => "access-bound";

    public override string Summary => "The union bound against the paper's collision figure and the true chance of a collision.";

    public override Sized<int> Runs => new(1, 8, 20);

    public override IEnumerable<Measurement> Measure(StudyRun run)
    {
        foreach (int devices in run.Pick(DeviceCounts))
        {
            var cell = new AlarmCell(devices, AlarmTraffic.PaperReachM, run);
            foreach (int channels in ChannelCounts)
            {
                int[] plan = cell.Plan(AccessMethod.Anneal, channels);
                yield return Bound.At($"bound F, {channels} channels", devices, cell.Weights.Weight(plan) / channels);
                yield return Bound.At($"figure Pc, {channels} channels", devices, cell.Weights.IndependentRate(plan, channels));
                yield return Bound.At(
                    $"simulated, {channels} channels", devices, cell.Trace.Polynomial(plan).CollidingChannels() / channels);
            }
        }
    }
}
