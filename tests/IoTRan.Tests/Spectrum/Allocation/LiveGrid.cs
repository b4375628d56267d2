using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Tests.Spectrum.Allocation;

/// <summary>A square of stations in the runner, whose rewards a test can read and change.</summary>
internal sealed class LiveGrid
{
    private const double RadiusM = 2 * Networks.SpacingM;

    private static readonly ChannelPlanOptions AsLive = new(Polish: false, Mend: true);

    private readonly string _method;
    private readonly NeighbourGraph _graph;
    private readonly (Site Site, int Demand)[] _stations;
    private readonly IAllocator[] _allocators;
    private int _nextActivated;

    public LiveGrid(string method, int side = 4, int channels = 3, int seed = 1, int? demand = null)
    {
        _method = method;
        _graph = ChannelProblems.Grid(side, side, RadiusM);
        Random random = Seeds.Stream(seed, stream: 2);
        RewardsDb = ChannelProblems.Table(_graph.Count, channels, _ => random.Next(10) == 0 ? -20 : random.Next(40, 80) / 2.0);

        StationSettings settings = Networks.Tuned(channels) with { Allocation = Enum.Parse<AllocationMethod>(method) };
        float LevelDbm(string id, int channel)
        {
            double fadeDb = Fading is null ? 0 : Decibels.FromLinear(-Math.Log(1 - Fading.NextDouble()));
            return (float)(settings.ThresholdDbm - RewardsDb[Runner!.Setups[id].Number][channel] + fadeDb);
        }

        Site SiteOf(int station) => new($"{station}", station % side * Networks.SpacingM, station / side * Networks.SpacingM);
        _stations = [.. Enumerable.Range(0, _graph.Count).Select(station => (SiteOf(station), demand ?? channels))];
        _allocators = new IAllocator[_graph.Count];
        IAllocator Create(int station) =>
            _allocators[station] = Allocators.Create(settings.Allocation, station, channels, () => default);

        var experiment = new Experiment(Allocator: () => Create(_nextActivated++));
        Runner = new NetworkRunner(settings, Networks.Reading(LevelDbm), seed, experiment: experiment);
        Runner.Apply(RadiusM, _stations);
    }

    public NetworkRunner Runner { get; }

    /// <summary>Mean headroom by station and channel, which is negative under an incumbent.</summary>
    public double[][] RewardsDb { get; }

    /// <summary>Set, it gives every sample Rayleigh fading.</summary>
    public Random? Fading { get; init; }

    public ChannelProblem Problem => new(_graph, RewardsDb, Demand: null);

    public ChannelSet[] Planned() => ChannelPlanner.Plan(Problem, Enum.Parse<ChannelMethod>(_method), AsLive).Channels;

    public ChannelSet[] OnAir() => Array.ConvertAll(_stations, station => Runner.OnAir(station.Site.Id));

    public PricedState[] States() => Array.ConvertAll(_allocators, allocator => (PricedState)allocator.State);

    public (int Station, int Channel) AnyGrant()
    {
        int station = Array.FindIndex(OnAir(), held => !held.IsEmpty);
        return (station, OnAir()[station].First());
    }

    public void Restart(int station, int lingerMs = 0)
    {
        _nextActivated = station;
        Runner.Restart($"{station}", lingerMs);
    }

    /// <summary>Changes who is whose neighbour, which <see cref="Problem"/> does not follow.</summary>
    public void ChangeRadius(double radiusM) => Runner.Apply(radiusM, _stations);

    /// <summary>Runs for long enough to renegotiate and to be granted the result.</summary>
    public void Settle()
    {
        Runner.RunSafely(20_000);
        Assert.All(_stations, station => Assert.True(Runner.NodeOf(station.Site.Id).IsSettled));
    }
}
