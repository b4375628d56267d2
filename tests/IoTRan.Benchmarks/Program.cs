namespace IoTRan.Benchmarks;

/// <summary>Runs the benchmarks named, or all, and prints each figure beside its baseline and its target.</summary>
internal static class Program
{
    private static readonly OrderedDictionary<string, Func<IAsyncEnumerable<Figure>>> Benchmarks = new()
    {
        ["sensing"] = LiveQuality.SensingAsync,
        ["fairness"] = LiveQuality.FairnessAsync,
        ["city"] = LiveSpeed.CityAsync,
        ["messages"] = LiveSpeed.MessagesAsync,
        ["scale"] = LiveSpeed.ScaleAsync,
        ["bare-orleans"] = BareMessaging.CompareAsync,
        ["overload"] = LiveSpeed.OverloadAsync,
        ["coverage"] = () => PlanningQuality.Coverage().ToAsyncEnumerable(),
        ["negotiated"] = () => PlanningQuality.Negotiated().ToAsyncEnumerable(),
        ["sharing-quality"] = () => SharedBands.Quality().ToAsyncEnumerable(),
        ["sharing-speed"] = SharedBands.SpeedAsync,
        ["sharing-live"] = SharedBands.LiveAsync,
        ["slots-quality"] = () => SlotPlanning.Quality().ToAsyncEnumerable(),
        ["slots-speed"] = SlotPlanning.SpeedAsync,
        ["slots-repair"] = () => SlotsOnline.Repair().ToAsyncEnumerable(),
        ["slots-live"] = SlotsOnline.LiveAsync,
        ["access-quality"] = () => AccessPlanning.Quality().ToAsyncEnumerable(),
        ["access-speed"] = AccessPlanning.SpeedAsync,
        ["access-live"] = AccessLive.QualityAsync,
        ["access-city"] = AccessLive.CityAsync,
        ["uplink-quality"] = () => UplinkPlanning.Quality().ToAsyncEnumerable(),
        ["uplink-speed"] = UplinkPlanning.SpeedAsync,
        ["uplink-live"] = UplinkPlanning.LiveAsync,
        ["network-quality"] = () => JoinedNetwork.Quality().ToAsyncEnumerable(),
        ["network-recovery"] = () => JoinedNetwork.Recovery().ToAsyncEnumerable(),
        ["network-live"] = JoinedNetwork.LiveAsync,
        ["network-demo"] = JoinedNetwork.DemoAsync,
        ["sweep-speed"] = SweepSpeed.RunAsync,
        ["mqtt-uplinks"] = BrokerLoad.UplinksAsync,
        ["move-faults"] = MoveFaults.RunAsync,
        ["lorawan-report"] = ReportSpeed.RunAsync,
        ["console-cost"] = ConsoleBenchmarks.CostAsync,
        ["console-viewers"] = ConsoleBenchmarks.ViewersAsync,
        ["console-map"] = ConsoleBenchmarks.MapAsync,
        ["block"] = ConsoleBenchmarks.BlockAsync,
        ["cluster-faults"] = ClusterBenchmarks.FaultsAsync,
        ["cluster-freezes"] = ClusterBenchmarks.FreezesAsync,
        ["cluster-cold"] = ClusterBenchmarks.ColdStartAsync,
        ["cluster-throughput"] = ClusterBenchmarks.ThroughputAsync,
        ["cluster-soak"] = ClusterBenchmarks.SoakAsync,
    };

    private static async Task<int> Main(string[] names)
    {
        if (names.FirstOrDefault(name => !Benchmarks.ContainsKey(name)) is { } unknown)
        {
            Console.Error.WriteLine($"There is no benchmark \"{unknown}\". Give any of: {string.Join(", ", Benchmarks.Keys)}.");
            return 2;
        }

        var report = new Report(Console.Out);
        foreach (string name in names.Length > 0 ? names : [.. Benchmarks.Keys])
        {
            await report.RunAsync(name, Benchmarks[name]);
        }

        return report.Close() ? 0 : 1;
    }
}
