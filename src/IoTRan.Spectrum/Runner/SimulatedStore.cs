using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Runner;

/// <summary>What storage holds for the stations, by their ids. Times are the runner's.</summary>
public sealed class SimulatedStore(string id)
{
    public string Id => id;

    /// <inheritdoc cref="StationTerm.StoreDoubtedAtMs"/>
    public long? DoubtedAtMs { get; set; }

    public Dictionary<string, Handover?> Handovers { get; private init; } = [];

    public Dictionary<string, ChannelCheckpoint> Checkpoints { get; private init; } = [];

    private Dictionary<string, long> Terms { get; init; } = [];

    public long TermOf(string stationId) => Terms.GetValueOrDefault(stationId);

    public long TakeNextTerm(string stationId) => Terms[stationId] = TermOf(stationId) + 1;

    public void RaiseTerm(string stationId, long term) => Terms[stationId] = Math.Max(TermOf(stationId), term);

    public SimulatedStore Copy() =>
        new(id) { Terms = new(Terms), Handovers = new(Handovers), Checkpoints = new(Checkpoints) };
}
