using Orleans.Runtime.Services;
using Orleans.Services;

namespace IoTRan.Silo.Cluster;

/// <summary>How the other silos reach this one's witness.</summary>
[Alias("witness")]
internal interface IWitnessService : IGrainService
{
    /// <inheritdoc cref="Spectrum.Permits.TermWitness.Testify"/>
    [ResponseTimeout("00:00:01.5")]
    Task<long[]?> Testify(long rosterVersion, string[] writers);
}

internal sealed class WitnessService(
    GrainId id, Orleans.Runtime.Silo silo, ILoggerFactory loggers, IServiceProvider services)
    : GrainService(id, silo, loggers), IWitnessService
{
    public Task<long[]?> Testify(long rosterVersion, string[] writers) =>
        Task.FromResult(services.GetRequiredService<TermVouching>().Testify(rosterVersion, writers));
}

internal sealed class WitnessClient(IServiceProvider services) : GrainServiceClient<IWitnessService>(services)
{
    /// <summary>Null if that silo does not answer, or may not.</summary>
    public async Task<long[]?> TryAskAsync(string silo, long rosterVersion, string[] writers)
    {
        try
        {
            return await GetGrainService(SiloAddress.FromParsableString(silo)).Testify(rosterVersion, writers);
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException)
        {
            return null;
        }
    }
}
