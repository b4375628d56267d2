using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Baselines;

namespace IoTRan.Cli.Plan;

/// <summary>A command's stations and the tables that refer to them, read into the library's types.</summary>
internal sealed class PlanInput
{
    public PlanInput(ParseResult parsed, string stationsPath, CancellationToken cancellation)
    {
        Files = new InputFiles(parsed, cancellation);
        Stations = Files.Read(stationsPath, SiteListReader.ParseStations);
        Ids = [.. Stations.Select(site => site.Id)];
        Positions = [.. Stations.Select(site => site.ToPosition())];
    }

    public IReadOnlyList<Site> Stations { get; }

    public string[] Ids { get; }

    public Position[] Positions { get; }

    public InputFiles Files { get; }

    public IReadOnlyList<EnergyRow> ReadSamples(string path, int channels) =>
        Files.Read(path, input => EnergyReader.Parse(input, Scope(channels)));

    public Recording ToRecording(IEnumerable<EnergyRow> samples, int channels)
    {
        ChannelProblem.RequireWithinLimit(Stations.Count, channels);
        IEnumerable<RecordedRound> rounds = samples
            .GroupBy(row => row.Round, row => new EnergySample(row.Station, row.Channel, row.Dbm))
            .OrderBy(round => round.Key)
            .Select(round => new RecordedRound(round.Key, [.. round]));
        return new Recording(Stations.Count, channels, [.. rounds]);
    }

    public Occupancy ReadTruth(string path, int channels) => Occupancy.Of(
        Stations.Count,
        Files.Read(path, input => TruthReader.Parse(input, Scope(channels)))
            .Select(row => (row.Station, row.Channel, IsFree: !row.IsBusy)));

    /// <summary>By station and channel, up to the highest channel that the file names. 0 where it has no row.</summary>
    public double[][] ReadRewards(string path, int mostChannels)
    {
        IReadOnlyList<RewardRow> rows = Files.Read(path, input => RewardsReader.Parse(input, Scope(mostChannels)));
        return ChannelProblem.RewardTable(Stations.Count, [.. rows.Select(row => (row.Station, row.Channel, row.Reward))]);
    }

    public JsonObject ByStation(Func<int, JsonNode?> valueOf) =>
        Stations.Index().ToJsonObject(station => station.Item.Id, station => valueOf(station.Index));

    public IEnumerable<string> Listing(string[] columns, Func<int, string[]> cellsOf) =>
        Summaries.Columns(["station", .. columns], Stations.Select((site, station) => (string[])[site.Id, .. cellsOf(station)]));

    private BlockScope Scope(int channels) => new(Stations, channels);
}
