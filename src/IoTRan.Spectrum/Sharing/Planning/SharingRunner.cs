using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>
/// Drives a shared network's stations in one thread and in virtual time, and stands in for the coordinator, storage and the
/// radios' agents. A seed repeats a run exactly, faults included.
/// </summary>
internal sealed class SharingRunner
{
    private const int LookEveryMs = 100;
    private const int LongestRunMs = 600_000;

    private readonly Dictionary<string, SimulatedStation> _stations = [];
    private TopologyState _state;

    public SharingRunner(StationSettings settings, IEnumerable<StationSpec> stations, int seed = 1)
    {
        Seed = seed;
        Transport = new FaultyTransport(Time, Seeds.Stream(seed));
        _state = TopologyState.Empty(settings).Begin(settings, radiusM: 0, stations).Commit();
        foreach ((string id, StationSetup setup) in StationSetups.For(_state, new Dictionary<string, int>()))
        {
            _stations[id] = new SimulatedStation(id, setup, this);
        }
    }

    public int Seed { get; }

    public VirtualTime Time { get; } = new();

    public FaultyTransport Transport { get; }

    public bool IsStorageDown { get; set; }

    public IReadOnlyDictionary<string, SimulatedStation> Stations => _stations;

    /// <summary>Reports a survey as its radios would, and gives the channels that they end up on.</summary>
    public static ChannelSet[] Settle(Survey survey, ShareOptions options, CancellationToken cancellation)
    {
        var runner = new SharingRunner(
            SettingsFor(survey.Plan, survey.Allowed, options.Rules), survey.Stations.Select(each => each.Spec), options.Seed);
        runner.Report(survey);
        runner.RunUntilSettled(cancellation);
        return Array.ConvertAll(survey.Stations, station => runner.Stations[station.Spec.Site.Id].Lease.ChannelsAt(0));
    }

    /// <summary>The settings that only exclusive networks use are left at 0.</summary>
    public static StationSettings SettingsFor(BandPlan plan, ChannelSet allowed, MoveRules rules) => new()
    {
        Plan = plan,
        Allowed = allowed,
        Sharing = rules,
        ThresholdDbm = 0,
        RoundMs = 0,
        StaleAfterMs = 0,
        PermitMs = 0,
    };

    public void Report(Survey survey)
    {
        foreach (SurveyedStation station in survey.Stations)
        {
            _stations[station.Spec.Site.Id].Report(report => report with
            {
                Using = station.Using,
                Neighbours = station.Neighbours,
                Airtime = station.Airtime,
                Scan = station.Scan is [] ? null : station.Scan,
            });
        }
    }

    public void Control(ChannelControls controls)
    {
        _state = _state.Under(controls);
        foreach ((string id, StationSetup setup) in StationSetups.For(_state, new Dictionary<string, int>()))
        {
            _stations[id].Configure(setup);
        }
    }

    /// <summary>Gives the time that it took.</summary>
    public long RunUntilSettled(CancellationToken cancellation = default)
    {
        long startMs = Time.NowMs;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            Time.RunFor(LookEveryMs);
            if (Time.NowMs - startMs > LongestRunMs)
            {
                throw new InvalidOperationException("The stations did not settle.");
            }
        }
        while (!_stations.Values.All(station => station.Node.IsSettled));

        return Time.NowMs - startMs;
    }
}
