using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;

namespace IoTRan.Emulator.Radios;

/// <summary>The local baseline's: each station runs our preamble planner by itself, and hears from no other.</summary>
internal sealed class LocalPlanners(Network network, TimeProvider time, Action<AccessUpdate> obey) : IReportSink
{
    private readonly LoopRunner _loops =
        new(LoopNetwork.Of(NetworkTranslation.ToSpec(network)), time, PlanningTime.Usual);

    public async ValueTask ReportAsync(Report report, CancellationToken cancellation) =>
        await _loops.ReportAsync([report], cancellation);

    public async ValueTask StepAsync(CancellationToken cancellation)
    {
        ConnectResponse response = await _loops.StepAsync(cancellation);
        response.AccessUpdates.ToList().ForEach(obey);
    }
}
