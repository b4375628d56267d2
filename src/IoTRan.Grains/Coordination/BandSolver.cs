using IoTRan.Control.Networks;
using IoTRan.Grains.Hosting;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Grains.Coordination;

/// <summary>One sensing assignment, worked out from a snapshot and off the grain's thread.</summary>
internal sealed class BandSolver : IDisposable
{
    private const int Seed = 1;

    private readonly CancellationTokenSource _cancellation = new();

    public BandSolver(NetworkRecord record)
    {
        Record = record;
        Method = record.Wanted!.Assignment;
        Bands = SolverPool.RunAsync(Solve, _cancellation.Token);
    }

    public NetworkRecord Record { get; }

    public AssignmentMethod Method { get; }

    /// <summary>In the order of the stations in force.</summary>
    public Task<int[]> Bands { get; }

    public int[] QuickBands => Array.ConvertAll(Record.Topology.InForce.Stations, station => Record.Bands[station.Site.Id]);

    public void Dispose()
    {
        _cancellation.Cancel();
        _cancellation.Dispose();
    }

    private int[] Solve(CancellationToken cancellation)
    {
        Position[] positions = Record.Topology.InForce.Positions();
        int bands = Record.Topology.InForce.Settings.Plan.Bands;
        return Method == AssignmentMethod.Kmeans
            ? KMeansAssignment.Assign(positions, bands, Seed, cancellation)
            : CoverageAssignment.Assign(positions, bands, QuickBands, cancellation);
    }
}
