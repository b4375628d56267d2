using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Spectrum;

/// <summary>Chooses the band that each base station senses, and shares channels out among stations.</summary>
public static class SpectrumPlanning
{
    /// <summary>Gives each station one band to sense, so that a sensor of every band is close to every station.</summary>
    /// <param name="stations">At least one, each with an id of its own.</param>
    /// <param name="bands">How many there are, and no more than there are stations.</param>
    /// <param name="seed">The same stations in the same order give the same plan with the same seed.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan, checked and measured.</returns>
    /// <exception cref="ArgumentException">A value is out of range or repeated.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static BandPlanResult PlanBands(
        IEnumerable<StationSite> stations, int bands, int seed = 1, CancellationToken cancellationToken = default) =>
        PlanBands(stations, bands, BandMethod.Coverage, seed, cancellationToken);

    /// <summary>Gives each station one band to sense, by a method of your choice.</summary>
    public static BandPlanResult PlanBands(
        IEnumerable<StationSite> stations,
        int bands,
        BandMethod method,
        int seed = 1,
        CancellationToken cancellationToken = default)
    {
        Site[] sites = StationSite.Checked(stations);
        var require = new Require(nameof(bands));
        require.Within(bands, 1, sites.Length, $"The number of bands for {sites.Length} stations");
        return PlanBands(require.Accepted(() => new BandProblem(sites, bands)), method, seed, cancellationToken);
    }

    /// <summary>
    /// Shares the channels out, so that no station has a channel of its neighbours, or of theirs. It draws no random numbers:
    /// ties are broken by the order of the stations.
    /// </summary>
    /// <param name="stations">At least one, each with an id of its own.</param>
    /// <param name="rewards">Each station and channel once. A channel that is left out is not available there.</param>
    /// <param name="radiusM">Stations this close are neighbours.</param>
    /// <param name="demand">
    /// How many channels each station wants. With it, stations are served in turn, and the rewards decide which get
    /// what. Without it, the aim is the highest reward.
    /// </param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan, checked.</returns>
    /// <exception cref="ArgumentException">
    /// A value is out of range or repeated, a reward's station is unknown, or the network is too large for the method.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ChannelPlanResult PlanChannels(
        IEnumerable<StationSite> stations, IEnumerable<ChannelReward> rewards, double radiusM, int? demand = null,
        CancellationToken cancellationToken = default) =>
        PlanChannels(stations, rewards, radiusM, demand, method: null, options: null, cancellationToken);

    /// <summary>Shares the channels out by a method of your choice. Null takes the usual one for the demand.</summary>
    public static ChannelPlanResult PlanChannels(
        IEnumerable<StationSite> stations,
        IEnumerable<ChannelReward> rewards,
        double radiusM,
        int? demand,
        ChannelMethod? method,
        ChannelPlanOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rewards);
        Site[] sites = StationSite.Checked(stations);
        string[] ids = Array.ConvertAll(sites, site => site.Id);
        var radius = new Require(nameof(radiusM));
        radius.Within(radiusM, 0, 1e9, "The radius");
        new Require(nameof(demand)).Within(demand, 0, int.MaxValue, "The demand");
        double[][] table = ToTable([.. rewards], ids, new Require(nameof(rewards)));
        return radius.Accepted(() =>
        {
            var graph = new NeighbourGraph(Array.ConvertAll(sites, site => site.ToPosition()), radiusM);
            var problem = new ChannelProblem(graph, table, demand) { StationIds = ids };
            return PlanChannels(problem, method, options, cancellationToken);
        });
    }

    /// <summary>Gives every station of a Zigbee, Thread or Wi-Fi band a channel, so that the fewest packets are lost.</summary>
    /// <param name="preset">"802.15.4", "wifi-2.4" or "wifi-5". Channels carry the standard's numbers.</param>
    /// <param name="stations">At least one, each with an id of its own.</param>
    /// <param name="allowed">The channels to use. Default: all of 802.15.4; 1, 6 and 11; or those free of radar rules.</param>
    /// <param name="maxMoves">The most stations that may leave today's channel. Default: no limit.</param>
    /// <param name="seed">The same stations in the same order give the same plan with the same seed.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The plan, scored beside today's.</returns>
    /// <exception cref="ArgumentException">A value is out of range, repeated or unknown, or more stations must move.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SharedPlanResult PlanShared(
        string preset, IEnumerable<SharedStation> stations, IEnumerable<int>? allowed = null, int? maxMoves = null, int seed = 1,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stations);
        cancellationToken.ThrowIfCancellationRequested();
        StandardBand band = StandardBand.Named(preset) ?? throw new Require(nameof(preset)).Fault(
            $"The preset is \"{preset}\". Give one of {string.Join(", ", StandardBand.All.Select(each => each.Name))}.");
        int[] channels = [.. allowed ?? band.UsuallyAllowed];
        new Require(nameof(allowed)).That(channels.Length > 0, "No channel is allowed. Give at least one.");
        new Require(nameof(allowed)).Channels(channels, band, "An allowed channel");

        SharedStation[] all = [.. stations];
        var require = new Require(nameof(stations));
        Dictionary<string, int> places = require.Places(all.Select(station => station?.Id), "station");
        require.That(all.Length > 0, "There are no stations. Give at least one.");
        var survey = new Survey(
            band.ToBandPlan(), ChannelSet.Of(channels), Array.ConvertAll(all, station => station.Checked(band, places, require)));

        // A station on a channel that is not allowed must move.
        int forced = survey.Stations.Count(station => !station.Using.IsSubsetOf(survey.Allowed));
        new Require(nameof(maxMoves)).Within(maxMoves, forced, int.MaxValue, "The limit on moves");

        var rules = new MoveRules(MoveRules.UsualMinStayMs, band.OutageMs, MoveRules.UsualWaitMs);
        var options = new ShareOptions(rules) { Seed = seed, MostMoves = maxMoves };
        return new SharedPlanResult(all, SharePlanner.Plan(survey, options, cancellationToken));
    }

    /// <summary>Plans a problem that has been checked already, as one from a file has.</summary>
    public static BandPlanResult PlanBands(
        BandProblem problem, BandMethod method, int seed, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] byLot = RandomAssignment.Assign(problem.Positions.Length, problem.SensedBands, seed);
        return new BandPlanResult(problem, method switch
        {
            BandMethod.Coverage =>
                CoverageAssignment.Assign(problem.Positions, problem.SensedBands, byLot, cancellation),
            BandMethod.Kmeans => KMeansAssignment.Assign(problem.Positions, problem.SensedBands, seed, cancellation),
            BandMethod.Random => byLot,
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        });
    }

    /// <summary>Plans a problem that has been checked already, as one from a file has.</summary>
    public static ChannelPlanResult PlanChannels(
        ChannelProblem problem, ChannelMethod? method, ChannelPlanOptions? options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        method ??= problem.UsualMethod;
        ChannelPlan plan = ChannelPlanner.Plan(problem, method.Value, options, cancellation);
        return new ChannelPlanResult(problem, plan.Channels) { Protocol = plan };
    }

    private static double[][] ToTable(ChannelReward[] rewards, string[] ids, Require require)
    {
        Dictionary<string, int> places = require.Places(ids, "station");
        HashSet<(string, int)> blocks = [];
        foreach ((string station, int channel, double reward) in rewards)
        {
            require.Id(station, "station");
            require.That(places.ContainsKey(station), $"\"{station}\" has a reward, but is not among the stations.");
            require.Within(channel, 0, BandPlan.MostChannels - 1, $"A channel of \"{station}\"");
            string what = $"The reward of \"{station}\" on channel {channel}";
            require.Within(reward, -ChannelProblem.LargestReward, ChannelProblem.LargestReward, what);
            require.That(blocks.Add((station, channel)), $"{what} is listed twice. Give it once.");
        }

        return require.Accepted(() => ChannelProblem.RewardTable(
            places.Count, [.. rewards.Select(row => (places[row.Station], row.Channel, row.Reward))]));
    }
}
