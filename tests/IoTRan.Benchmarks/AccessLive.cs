using System.Collections.Concurrent;
using System.Diagnostics;
using IoTRan.Access.Live;
using IoTRan.Access.Traffic;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Radio.Traffic;
using IoTRan.Tests.Access;
using IoTRan.Tests.Support;
using Activity = IoTRan.Api.V1.Activity;

namespace IoTRan.Benchmarks;

/// <summary>
/// The stations' random-access loops in a real silo, on alarm traffic: 200 devices, 12 preambles, epochs of 1,000 slots.
/// </summary>
internal static class AccessLive
{
    private const int Devices = 200;
    private const int EpochSlots = 1000;

    /// <summary>Each figure is the worst of five stations, whose devices obey what a real feed tells them.</summary>
    public static async IAsyncEnumerable<Figure> QualityAsync()
    {
        using var silo = new SiloProcess();
        await silo.StartAsync();
        foreach (Sight sight in new[] { Sight.Everything, Sight.Successes })
        {
            Figure[] tuned = await FollowFiveAsync(silo, "tuned", sight);
            foreach (Figure figure in Figure.Compare(tuned, "paper", await FollowFiveAsync(silo, "paper", sight)))
            {
                yield return figure;
            }
        }
    }

    public static async IAsyncEnumerable<Figure> CityAsync()
    {
        const int Stations = 500;
        using var silo = new SiloProcess();
        await silo.StartAsync();
        await silo.ApplyAsync(Network("burst", "tuned", Stations));
        var listener = new UpdateLog();
        await using var agent = new RadioAgent([silo.Grpc], "burst", listener);
        List<double> seconds = [];
        for (int epoch = 0; epoch < 4; epoch++)
        {
            // Stations share their windows, as drawing 500 would take longer than planning them.
            Activity[] drawn = [.. Enumerable.Range(0, 20).Select(layout => DrawEpoch(layout, epoch))];
            Activity[] windows =
                [.. Enumerable.Range(1, Stations).Select(each => Named(drawn[each % drawn.Length], each))];
            long start = Stopwatch.GetTimestamp();
            for (int station = 1; station <= Stations; station++)
            {
                await agent.ReportAsync(new() { Station = $"{station}", Activity = windows[station - 1] });
            }

            bool isSettled = await agent.SettleAsync(TimeSpan.FromMinutes(2), default);
            bool isDone = isSettled && listener.Stations.Count == Stations;
            seconds.Add(isDone ? Stopwatch.GetElapsedTime(start).TotalSeconds : double.NaN);
            listener.Stations.Clear();
        }

        yield return new("500 stations of 200 devices: first plans, with annealing", seconds[0], "s");
        yield return new(
            "from an epoch's first report to every replan, slowest of 3", seconds[1..].Aggregate(Math.Max), "s", AtMost: 10);
        yield return new("the silo's peak memory", Math.Round(silo.Program.Usage().PeakMemoryBytes / 1e6), "MB");
    }

    private static string Network(string name, string profile, int stations)
    {
        IEnumerable<string> apart = Enumerable.Range(1, stations).Select(id => $$"""{"id": "{{id}}", "x": {{id}}000, "y": 0}""");
        return $$"""
            {"name": "{{name}}", "profile": "{{profile}}", "access": {"channels": 12, "epoch_slots": {{EpochSlots}} },
             "spectrum": {"start_hz": 5170000000, "channel_hz": 20000000, "channels": 4},
             "stations": [{{string.Join(',', apart)}}]}
            """;
    }

    private static async Task<Figure[]> FollowFiveAsync(SiloProcess silo, string profile, Sight sight)
    {
        const int Stations = 5;
        string network = $"{profile}-{(sight == Sight.Everything ? "complete" : "censored")}";
        List<History> stations = [];
        for (int station = 1; station <= Stations; station++)
        {
            // A network for each, since their devices have the same ids.
            string own = $"{network}-{station}";
            await silo.ApplyAsync(Network(own, profile, stations: 1));
            using RunningProgram feed = silo.Iotran("feed", own, "-");
            stations.Add(await FollowAsync(new FedStation(silo, feed, own, "1"), sight, seed: station));
        }

        double? Held(double target) => profile == "tuned" ? target : null;

        return
        [
            new($"{network}: above LTE in epoch 10", stations.Min(each => each.Early), "%", AtLeast: Held(15)),
            new("  in epoch 21", stations.Min(each => each.Settled), "%"),
            new("  most moved in one of epochs 10 to 20", stations.Max(each => each.MostMoved), "%", AtMost: Held(3)),
            new("  above LTE with a fifth relocated", stations.Min(each => each.Disturbed), "%"),
            new("  10 epochs later", stations.Min(each => each.Recovered), "%", AtLeast: Held(15)),
        ];
    }

    private static async Task<History> FollowAsync(FedStation station, Sight sight, int seed)
    {
        Random random = Seeds.Stream(seed);
        var alarms = AlarmTraffic.Scatter(Devices, random);
        var cell = new SimulatedCell(alarms, sight, seed);
        int epochs = 0;
        async Task<double> MostMovedInAsync(int more)
        {
            int most = 0;
            for (int epoch = 0; epoch < more; epoch++)
            {
                PreambleTable before = station.Table;
                station.Write(cell.Play(before, EpochSlots).Window);
                await station.SettleAsync(++epochs);
                most = Math.Max(most, station.Table.MovedSince(before).Count());
            }

            return 100.0 * most / Devices;
        }

        double AboveLte() => 100 * (SimulatedCell.GainOverLte(station.Table, cell.Traffic.DrawTrace(20_000, random)) - 1);

        await MostMovedInAsync(9);
        (double early, double mostMoved, double settled) = (AboveLte(), await MostMovedInAsync(11), AboveLte());
        cell.Traffic = alarms.Relocate(Enumerable.Range(0, Devices / 5), random);
        double disturbed = AboveLte();
        await MostMovedInAsync(10);
        return new History(early, mostMoved, settled, disturbed, AboveLte());
    }

    private static Activity DrawEpoch(int layout, int epoch)
    {
        var alarms = AlarmTraffic.Scatter(Devices, Seeds.Stream(layout));
        Random random = Seeds.Stream(layout, stream: 1 + epoch);
        ActiveSlot Draw(int slot) =>
            new() { Slot = (uint)slot, Devices = { alarms.DrawSlot(random).Select(device => $"d{device}") } };

        return new Activity { Slots = EpochSlots, Active = { Enumerable.Range(0, EpochSlots).Select(Draw) } };
    }

    /// <summary>The same activity, of devices that no other station has.</summary>
    private static Activity Named(Activity window, int station)
    {
        Dictionary<string, string> ids = [];
        string Own(string id) => ids.GetValueOrDefault(id) ?? (ids[id] = $"{station}{id}");
        ActiveSlot Rename(ActiveSlot slot) => new() { Slot = slot.Slot, Devices = { slot.Devices.Select(Own) } };

        return new Activity { Slots = window.Slots, Active = { window.Active.Select(Rename) } };
    }

    /// <summary>All in percent: throughput above LTE's, and the share of devices moved.</summary>
    private sealed record History(double Early, double MostMoved, double Settled, double Disturbed, double Recovered);

    /// <summary>Notes which stations have been sent preambles.</summary>
    private sealed class UpdateLog : IRadioListener
    {
        public ConcurrentDictionary<string, bool> Stations { get; } = [];

        public void OnAccess(AccessUpdate update) => Stations[update.Station] = true;

        public void OnRefusal(Refusal refusal) => throw new InvalidOperationException(refusal.Reason);

        public void OnChannels(ChannelChange change)
        {
        }

        public void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
        {
        }

        public void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief)
        {
        }

        public void OnNotice(string notice)
        {
        }
    }
}
