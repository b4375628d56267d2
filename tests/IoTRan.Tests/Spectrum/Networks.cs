using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Tests.Spectrum;

/// <summary>Small networks for the runner, and what must be true of any network that has settled.</summary>
internal static class Networks
{
    public const float QuietDbm = -95;
    public const float LoudDbm = -40;
    public const double SpacingM = 100;

    public static StationSettings Tuned(int channels, int? channelsPerBand = null) => new()
    {
        Plan = new BandPlan(5.17e9, 20e6, channels, channelsPerBand ?? channels),
        ThresholdDbm = -62,
        RoundMs = 100,
        StaleAfterMs = 5000,
        PermitMs = 10_000,
    };

    public static StationSettings Paper(int channels, int? channelsPerBand = null) =>
        Tuned(channels, channelsPerBand) with { Sensing = SensingMethod.Diffusion, Allocation = AllocationMethod.Fast };

    /// <summary>Stations "0", "1" and so on, one spacing apart.</summary>
    public static (Site Site, int Demand)[] Line(int stations, int demand) =>
        [.. Enumerable.Range(0, stations).Select(index => (new Site($"{index}", index * SpacingM, 0), demand))];

    /// <summary>Radios that measure the band that they are told to, and read these levels.</summary>
    public static Measure Reading(Func<string, int, float> dbmAt) => (stationId, setup, round) =>
    {
        (int[] bands, bool allAtOnce) = SensingOrder.For(setup, watched: ChannelSet.Empty);
        int band = bands[round % bands.Length];
        BandPlan plan = setup.Settings.Plan;
        (int first, int count) = allAtOnce ? (0, plan.Channels) : (plan.FirstChannelOf(band), plan.ChannelsIn(band));
        return new EnergyReport(first, [.. Enumerable.Range(first, count).Select(channel => dbmAt(stationId, channel))]);
    };

    /// <summary>Returns once they are all on the roster.</summary>
    public static SimulatedSilos StartSilos(this NetworkRunner runner, int count, Random random)
    {
        runner.Silos = new SimulatedSilos(runner, random);
        for (int silo = 0; silo < count; silo++)
        {
            runner.Silos.Add();
            runner.Time.RunFor(1000);
        }

        return runner.Silos;
    }

    /// <summary>Runs on, and fails if any two radios have shared a channel so far.</summary>
    public static void RunSafely(this NetworkRunner runner, int durationMs)
    {
        runner.Time.RunFor(durationMs);
        Assert.Empty(runner.Checker.Violations);
    }

    public static StationNode NodeOf(this NetworkRunner runner, string stationId) => runner.ActivationOf(stationId).Node;

    /// <summary>What all the station's radios are using.</summary>
    public static ChannelSet OnAir(this NetworkRunner runner, string stationId) =>
        ChannelSet.Of(runner.Agents.Where(agent => agent.StationId == stationId).SelectMany(agent => agent.Channels));

    /// <summary>Every way in which a station is above its demand, could take another channel, or has a fair claim left.</summary>
    public static IEnumerable<string> Shortcomings(this NetworkRunner runner)
    {
        bool isLadder = runner.State.InForce.Settings.Allocation == AllocationMethod.Ladder;
        foreach (string id in runner.Setups.Keys)
        {
            StationNode node = runner.NodeOf(id);
            ChannelSet held = runner.OnAir(id);
            if (!held.IsSubsetOf(node.Sensor.Verdicts.Available) || held.Count > node.Demand)
            {
                yield return $"{id} holds {held} of {node.Sensor.Verdicts.Available} for a demand of {node.Demand}";
            }

            bool wantsMore = held.Count < node.Demand;
            ChannelSet[] rivals = [.. runner.Checker.ConflictsOf(id).Select(runner.OnAir)];
            foreach (int channel in wantsMore ? node.Sensor.Verdicts.Available.Except(held) : ChannelSet.Empty)
            {
                if (rivals.Where(rival => rival.Contains(channel)).All(rival => isLadder && rival.Count >= held.Count + 2))
                {
                    yield return $"{id} holds {held} and could take {channel}";
                }
            }
        }
    }
}
