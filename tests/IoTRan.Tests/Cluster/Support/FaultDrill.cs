using System.Diagnostics;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Cluster;

/// <param name="Seed">Picks the order of the faults, their victims, and the channels that turn busy.</param>
/// <param name="Stations">In each of the two watched networks.</param>
/// <param name="EmulatedStations">In a third, which "iotran emulate" runs with devices of every kind.</param>
/// <param name="KeptPermitMs">Of the network whose radios must keep their channels.</param>
/// <param name="LapsingPermitMs">Of the network whose radios must go quiet, and be served again.</param>
/// <param name="Outage">How long a silo is frozen, at least.</param>
internal sealed record DrillSettings(
    int Seed, int Stations, int EmulatedStations, uint KeptPermitMs, uint LapsingPermitMs, TimeSpan Outage)
{
    /// <summary>How long Redis is stopped, at least.</summary>
    public TimeSpan StoreOutage { get; init; } = Outage;
}

/// <param name="Fault">What was done.</param>
/// <param name="Kept">What the radios of the first network saw, until all was well again.</param>
/// <param name="Lapsing">Likewise of the second.</param>
/// <param name="RecoveryS">From the end of the fault until the second was served and all four loops had answered.</param>
/// <param name="QuietAfterS">From the fault until every radio of the second had stopped, where they must.</param>
internal sealed record DrillResult(
    string Fault, RadioFindings Kept, RadioFindings Lapsing, double RecoveryS, double? QuietAfterS);

/// <summary>Puts three silos under load through each kind of fault. It throws if they do not recover unaided.</summary>
internal sealed class FaultDrill(LocalCluster cluster, DrillSettings settings) : IAsyncDisposable
{
    public const string RollingRestart = "rolling restart";
    public const string KillCoordinator = "kill -9 of the coordinator's silo";
    public const string Freeze = "a silo frozen";
    public const string StopRedis = "Redis stopped";
    public const string KillAll = "every silo killed";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan RosterSettles = TimeSpan.FromSeconds(2);

    private readonly Random _random = Seeds.Stream(settings.Seed);
    private WatchedRadios _kept = null!;
    private WatchedRadios _lapsing = null!;
    private RunningProgram? _emulator;
    private string _phase = "start";
    private int _checks;

    /// <summary>Times that two conflicting radios held one channel, or that a radio obeyed an old decision.</summary>
    public int Violations => new[] { _kept, _lapsing }.Sum(radios => radios.Conflicts + radios.StaleDecisions);

    /// <summary>The stations on each silo, once the third has joined two that were running.</summary>
    public int[] Spread { get; private set; } = [];

    // The first network could then take minutes to get new grants or to move, which is not waited for.
    private bool HasLongPermits => settings.KeptPermitMs > settings.LapsingPermitMs;

    public async Task StartAsync()
    {
        // Silos first, and Redis after them.
        Task starting = Task.WhenAll(cluster.Silos[..2].Select(silo => cluster.RunAsync("start", silo)));
        await UntilAsync("a silo waits for Redis", () => cluster.LogOf("silo1").Any(line => line.Contains("Waiting for Redis")));
        await cluster.RunAsync("start", "redis");
        await starting;

        Network kept =
            WatchedRadios.Describe("kept", settings.Stations, settings.KeptPermitMs, Math.Max(5000, settings.KeptPermitMs / 2));
        Network lapsing = WatchedRadios.Describe("lapsing", settings.Stations, settings.LapsingPermitMs);
        (lapsing.Access, lapsing.Uplink) = (new AccessSettings { Channels = 4, EpochSlots = 10 }, TwoAggregators());
        using var operators = new OperatorConnection(cluster.Servers);
        foreach (Network network in new[] { kept, lapsing })
        {
            await operators.CallAsync((silo, options) => silo.ApplyNetworkAsync(new() { Network = network }, options), default);
        }

        (_kept, _lapsing) =
            (new(cluster.Servers, kept, settings.Seed), new([.. cluster.Servers.Reverse()], lapsing, settings.Seed));
        await cluster.RunAsync("start", "silo3");
        _emulator = cluster.Start(
            "emulate", "--stations", $"{settings.EmulatedStations}", "--round-ms", "500", "--devices",
            $"{20 * settings.EmulatedStations}",
            "--periodic", $"{settings.EmulatedStations}", "--aggregators", "4", "--seed", $"{settings.Seed}", "--json");
        await UntilAsync("the emulator runs", () => _emulator.Errors.Contains("Emulating"));
        await EvenOutAsync();
        await RecoverAsync(includingKept: true);
    }

    /// <summary>Each kind of fault once.</summary>
    public IAsyncEnumerable<DrillResult> RunAsync()
    {
        // The faults that may cost the first network its channels come last, as it can take long to get them back.
        string[] harsh = [.. new[] { Freeze, StopRedis, KillAll }.OrderBy(_ => _random.Next())];
        return RunAsync([RollingRestart, KillCoordinator, .. harsh]);
    }

    public async IAsyncEnumerable<DrillResult> RunAsync(IEnumerable<string> faults)
    {
        foreach (string fault in faults)
        {
            (_phase, _, _) = (fault, _kept.TakeFindings(), _lapsing.TakeFindings());
            double? quietAfterS = await InjectAsync(fault);
            var recovering = Stopwatch.StartNew();
            await RecoverAsync(includingKept: !HasLongPermits);
            double recoveryS = recovering.Elapsed.TotalSeconds;
            yield return new DrillResult(fault, _kept.TakeFindings(), _lapsing.TakeFindings(), recoveryS, quietAfterS);
        }
    }

    /// <summary>Ends the emulator, and gives its scoreboard.</summary>
    public async Task<JsonNode> FinishAsync()
    {
        _emulator!.Terminate();
        await _emulator.ExitCodeAsync();
        return JsonNode.Parse(_emulator.Output)!;
    }

    public async ValueTask DisposeAsync()
    {
        _emulator?.Dispose();
        await Task.WhenAll(new[] { _kept, _lapsing }.OfType<WatchedRadios>().Select(radios => radios.DisposeAsync().AsTask()));
    }

    private static UplinkSettings TwoAggregators() => new()
    {
        Classes = { new UplinkClass { Name = "c", PacketBytes = 100, A = 1, B = 1 } },
        Server = new UplinkServer { RateBps = 1e6 },
        Subcarriers = 10,
        Aggregators = { Enumerable.Range(0, 2)
            .Select(id => new UplinkAggregator { Id = $"ma{id}", SubcarrierBps = 800, Arrivals = { ["c"] = 2 } }) },
    };

    private async Task<double?> InjectAsync(string fault)
    {
        string victim = cluster.Silos[_random.Next(cluster.Silos.Length)];
        switch (fault)
        {
            case RollingRestart:
                foreach (string silo in cluster.Silos.OrderBy(_ => _random.Next()))
                {
                    await cluster.RunAsync("stop", silo);
                    await cluster.RunAsync("start", silo);
                }

                await (HasLongPermits ? Task.CompletedTask : EvenOutAsync());
                return null;
            case KillCoordinator:
                victim = (await cluster.GrainsAsync()).MaxBy(silo => (int?)silo.Value["CoordinatorGrain"]).Key;
                await cluster.SignalAsync("KILL", victim);
                await RecoverAsync(includingKept: false);
                await cluster.RunAsync("start", victim);
                return null;
            case Freeze:
                await FreezeAsync(victim);
                return null;
            case StopRedis:
                await StopRedisAsync();
                return null;
            default:
                return await KillAllAsync();
        }
    }

    private async Task FreezeAsync(string silo)
    {
        await cluster.SignalAsync("STOP", silo);
        await Task.WhenAll(Task.Delay(settings.Outage), RecoverAsync(includingKept: false));

        // After a short freeze the silo might still be a member, and would rightly carry on.
        await UntilAsync("the others give up on the silo", async () =>
            await cluster.GrainsAsync(asked: cluster.Silos.First(other => other != silo)) is { Count: > 0 } active
            && !active.ContainsKey(silo));
        await cluster.SignalAsync("CONT", silo);
        await UntilAsync("the silo finds that it is out", async () => await cluster.PidOfAsync(silo) is null);
        await cluster.RunAsync("start", silo);
    }

    private async Task StopRedisAsync()
    {
        // The silos vouch only once the roster is what it should be, which takes a moment after one has restarted.
        await Task.Delay(RosterSettles);
        await cluster.SignalAsync("KILL", "redis");
        Task outage = Task.Delay(settings.StoreOutage);

        // Whatever was granted before the outage has lapsed by then.
        await Task.Delay(TimeSpan.FromMilliseconds(settings.LapsingPermitMs + StationTerm.GraceMs));
        int vacated = _lapsing.Vacated;
        await UntilAsync("busy channels are vacated without Redis", () => _lapsing.Vacated > vacated);
        await outage;
        _lapsing.IsProbing = false;
        await UntilAsync("radios are served without Redis", () => _lapsing.AreServed);
        await UntilAsync("the networks are listed without Redis", async () => await cluster.TryGetAsync("/v1/networks") is not null);
        _lapsing.IsProbing = true;
        await cluster.RunAsync("start", "redis");
    }

    private async Task<double> KillAllAsync()
    {
        (string Route, string Field)[] parts =
        [
            ("", "networks"), ("/lapsing", "stations"), ("/lapsing/slots", "schedules"), ("/lapsing/uplink", "log_utility"),
            ("/lapsing/stations/0/access", "devices"),
        ];
        async Task<string> ReadAsync((string Route, string Field) part) =>
            (await cluster.TryGetAsync($"/v1/networks{part.Route}"))?[part.Field]?.ToJsonString() ?? $"unread {Guid.NewGuid()}";
        async Task<string> StoredAsync() => string.Join('\n', await Task.WhenAll(parts.Select(ReadAsync)));

        string before = await StoredAsync();
        await cluster.SignalAsync("KILL", cluster.Silos);
        double quietAfterS = await UntilAsync("radios go quiet", () => _lapsing.AreQuiet);
        await cluster.UpAsync();
        await UntilAsync("all that was stored is there", async () => await StoredAsync() == before);
        return quietAfterS;
    }

    private Task<double> EvenOutAsync() => UntilAsync("the load evens out", async () =>
    {
        Spread = [.. (await cluster.GrainsAsync()).Values.Select(grains => (int?)grains["StationGrain"] ?? 0)];
        int all = (2 * settings.Stations) + settings.EmulatedStations;
        return Spread.Length == 3 && Spread.Sum() == all && Spread.Min() >= all / 4;
    });

    /// <summary>Gives each loop something new to answer.</summary>
    private async Task RecoverAsync(bool includingKept)
    {
        (string device, bool isHeavy) = ($"device{++_checks}", _checks % 2 == 1);
        RadioAgent agent = _lapsing.Agent;
        var heard = new Heard { Devices = { new HeardDevice { Device = device, GainDb = -80 } } };
        await agent.ReportAsync(new() { Station = "0", Heard = heard });
        var arrivals = new Arrivals { Aggregator = "ma0", PerSecond = { ["c"] = isHeavy ? 6 : 0.1 } };
        await agent.ReportAsync(new() { Arrivals = arrivals });
        await UntilAsync("slots are planned", () => _lapsing.Schedule?.Devices.SingleOrDefault()?.Device == device);
        await UntilAsync(
            "the uplink is planned", () => isHeavy ? _lapsing.Orders?.Subcarriers > 5 : _lapsing.Orders?.Subcarriers < 5);

        // A loop that restarts loses the activity that it has not yet planned for, so a station goes on reporting.
        await UntilAsync("preambles are planned", async () =>
        {
            var active = new ActiveSlot { Devices = { device } };
            await agent.ReportAsync(new() { Station = "0", Activity = new() { Slots = 10, Active = { active } } });
            await Task.Delay(200);
            return _lapsing.DevicesWithPreambles.Contains(device);
        }, pauseMs: 0);

        _kept.IsProbing = _lapsing.IsProbing = false;
        await UntilAsync(
            "radios are served", () => _lapsing.AreServed && (includingKept ? _kept.AreServed : _kept.HaveLeftBusyChannels));
        _kept.IsProbing = _lapsing.IsProbing = true;
    }

    private Task<double> UntilAsync(string awaited, Func<bool> condition) =>
        UntilAsync(awaited, () => Task.FromResult(condition()), pauseMs: 50);

    // Each look starts a script or an Orleans client, which takes the processor from the silos.
    private async Task<double> UntilAsync(string awaited, Func<Task<bool>> condition, int pauseMs = 500)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException($"Seed {settings.Seed}, {_phase}: it never came true that {awaited}.{cluster.Logs}");
            }

            await Task.Delay(pauseMs);
        }

        return waited.Elapsed.TotalSeconds;
    }
}
