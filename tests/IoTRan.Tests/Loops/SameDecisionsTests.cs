using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Grains.Loops;
using IoTRan.Studies.Joined;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Loops;

/// <summary>What a study measures is what the grains decide.</summary>
public sealed class SameDecisionsTests(LoopSilos silos) : IClassFixture<LoopSilos>
{
    private const int Seconds = 6;

    private readonly Decisions _inStudy = new();
    private readonly Decisions _live = new();

    [Fact]
    public async Task ASeededCity_GetsTheSameDecisionsFromTheStudyAndFromTheGrains_InEveryRound()
    {
        var city = new JoinedCity(
            JoinedCity.UsualSettings(stations: 4, load: 1, seed: 1), [JoinedCity.Tuned], PlanningTime.None, default);
        var study = (SimulatedController)city.Entrants[0].Controller!;
        string[] stations = [.. study.Spec.Stations.Select(station => station.Site.Id)];
        using TestStream stream = await silos.ApplyAsync("study", study.Spec);
        List<Report> reports = [];
        study.Reported += reports.Add;
        study.Answered += _inStudy.Note;

        for (int round = 0; round < Seconds * JoinedCity.RoundsPerSecond; round++)
        {
            reports.Clear();
            await city.PlayAsync(rounds: 1);

            // Planning takes no time in this study, so the grains' clock stands still while they work.
            reports.ForEach(stream.Send);
            await UntilIdleAsync(stream, stations);
            silos.Time.Advance(TimeSpan.FromMilliseconds(study.Spec.Settings.RoundMs));
            Array.ForEach(stations, station => stream.Lanes.Hold(station, study.ChannelsOf(station)));
            ConnectResponse response;
            do
            {
                await UntilIdleAsync(stream, stations);
                _live.Note(response = await stream.ReadAsync());
                stream.Confirm(response);
            }
            while (response.UplinkOrders.Count > 0);

            Assert.Equal(_inStudy.InForce, _live.InForce);
            Assert.Equal(stations.Select(study.NeedOf), stations.Select(stream.Lanes.NeedOf));
        }

        Assert.Equal(["access", "slots", "uplink"], _live.Replanned.Order());
    }

    private static async Task UntilIdleAsync(TestStream stream, string[] stations)
    {
        LoopKey[] hosts = [.. stations.Prepend("").SelectMany(station => LoopKey.AllOf("study", station))];
        async Task<bool> IsIdleAsync() => !stream.Lanes.IsCalling && Array.TrueForAll(
            await Task.WhenAll(hosts.Select(host => stream.HealthOf(host.Kind, host.Station))),
            health => !health.IsWorking);

        using var patience = new CancellationTokenSource(Patience.Limit);
        while (!await IsIdleAsync())
        {
            await Task.Delay(1, patience.Token);
        }
    }

    /// <summary>What the radios are obeying. Versions are left out, as they only count the changes.</summary>
    private sealed class Decisions
    {
        public SortedDictionary<string, string> InForce { get; } = new(StringComparer.Ordinal);

        /// <summary>The loops that have changed a decision of theirs.</summary>
        public HashSet<string> Replanned { get; } = [];

        public void Note(ConnectResponse response)
        {
            foreach (Schedule schedule in response.Schedules)
            {
                Set("slots", schedule.Station, new Schedule(schedule) { Version = 0 });
            }

            foreach (UplinkOrders orders in response.UplinkOrders)
            {
                Set("uplink", orders.Aggregator, new UplinkOrders(orders) { Version = 0 });
            }

            foreach (AccessUpdate update in response.AccessUpdates)
            {
                Set("access", update.Station, $"{update.Channels} {update.Barring} {update.Carriers}");
                update.Moved.ToList().ForEach(
                    move => InForce[$"preamble {update.Station} {move.Key}"] = $"{move.Value}");
                update.Forgotten.ToList().ForEach(device => InForce.Remove($"preamble {update.Station} {device}"));
            }
        }

        private void Set(string kind, string receiver, object decision)
        {
            if (!InForce.TryAdd($"{kind} {receiver}", $"{decision}"))
            {
                InForce[$"{kind} {receiver}"] = $"{decision}";
                Replanned.Add(kind);
            }
        }
    }
}
