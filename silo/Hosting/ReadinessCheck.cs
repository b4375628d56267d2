using IoTRan.Grains.Hosting;
using IoTRan.Grains.Placement;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace IoTRan.Silo.Hosting;

/// <summary>
/// A silo is ready once it has its share of the stations, and while storage answers, which every permit needs.
/// </summary>
internal sealed class ReadinessCheck(
    IHostApplicationLifetime lifetime, StationRegistry registry, StationRebalancer rebalancer, TimeProvider time)
    : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        bool isReady = !lifetime.ApplicationStopping.IsCancellationRequested && rebalancer.HasItsShare
            && time.MonotonicMs - registry.StorageAnsweredAtMs < StationTerm.GraceMs;
        return Task.FromResult(isReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());
    }
}
