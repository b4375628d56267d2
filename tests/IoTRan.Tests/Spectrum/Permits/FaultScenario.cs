using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Runner;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Tests.Spectrum.Permits;

public enum Contender
{
    Tuned,
    Paper,

    /// <summary>
    /// Our allocators seldom want a rival's channel, which leaves the permits little to do. This one always does.
    /// </summary>
    Erratic,
}

/// <summary>A small, crowded network, and a run of faults, both drawn from a seed.</summary>
internal sealed class FaultScenario
{
    private const int FaultyMs = 30_000;
    private const double RadiusM = 100;
    private const int MostStations = 6;

    private readonly Random _random;
    private readonly int _permitMs;
    private readonly Dictionary<(string, int), float> _levelsDbm = [];
    private readonly List<(Site Site, int Demand)> _stations;
    private StationSettings _settings;

    public FaultScenario(int seed, Contender contender, PermitRule waived = PermitRule.None, bool hasSilos = false)
    {
        _random = Seeds.Stream(seed, stream: 1);
        _permitMs = Pick([1000, 2000, 4000, 10_000]);
        bool paper = contender == Contender.Paper;
        int channels = _random.Next(1, 5);
        _settings = (paper ? Networks.Paper(channels) : Networks.Tuned(channels, Pick([1, channels]))) with
        {
            PermitMs = _permitMs,
            RoundMs = paper ? 100 : 200,
        };
        _stations = [.. Networks.Line(_random.Next(2, 5), demand: _random.Next(1, 4))];
        Measure measure = Networks.Reading((id, channel) => _levelsDbm.GetValueOrDefault((id, channel), Networks.QuietDbm));
        int longestWhimMs = Pick([100, _permitMs / 2, 3 * _permitMs]);
        Func<IAllocator>? allocator = contender == Contender.Erratic ? () => new ErraticAllocator(_random, longestWhimMs) : null;
        int renewals = hasSilos ? StationTerm.RenewalsInCluster : StationTerm.RenewalsAlone;
        var experiment = new Experiment(waived, allocator) { RenewalsPerPermit = renewals };
        Runner = new NetworkRunner(_settings, measure, seed, experiment: experiment);
        if (hasSilos)
        {
            Runner.StartSilos(_random.Next(1, 4), _random);
        }

        Runner.Apply(RadiusM, _stations);
    }

    public NetworkRunner Runner { get; }

    public void RunFaults()
    {
        // Each run has its own mix, since some races need a calm around them and others a storm.
        Action[] kinds =
        [
            ChangeWeather, BlockLink, BlockRadio, ChangeDemand, ChangeLevel, Restart, RestartSeveral, Pause,
            ReplaceAgent, StopStorage, ChangeTopology, ChangeTopology, RareUpheaval, Move, MoveSeveral,
        ];
        Action[] ofSilos = [AddSilo, KillSilo, CutSiloOff, CutSiloOff, CutAllSilosOff, Restart, DelaySilos];
        kinds = Runner.Silos is null ? kinds : [.. kinds.Except([RareUpheaval]), .. ofSilos];
        Action[] mix = [ChangeDemand, .. kinds.Where(_ => _random.Next(2) == 0)];
        int longestCalmMs = Pick([200, 1000, 3000]);
        Runner.Time.RunFor(Pick([0, 3000, 3000, 3000]));
        ChangeWeather();
        while (Runner.Time.NowMs < FaultyMs)
        {
            Runner.Time.RunFor(_random.Next(longestCalmMs));
            Pick(mix)();
        }
    }

    /// <summary>Ends the faults, and gives late messages, old permits and a last change of topology time to pass.</summary>
    public void Heal()
    {
        Runner.Transport.Heal();
        if (Runner.Silos is { } silos)
        {
            silos.LongestDelayMs = 1;
            Array.ForEach(silos.Running, silo => silo.WithoutStoreUntilMs = silo.ApartUntilMs = 0);
        }

        Runner.Time.RunFor((5 * _permitMs) + (3 * StationTerm.GraceMs) + 15_000);
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];

    private string AnyStation() => Pick(Runner.Setups.Keys.ToArray());

    private int AnyDurationMs() => _random.Next((3 * _permitMs / 2) + StationTerm.GraceMs);

    private void ChangeWeather()
    {
        Runner.Transport.LossRate = Pick([0, 0, 0.1, 0.4, 0.8]);
        Runner.Transport.RepeatRate = Pick([0, 0.1, 0.3]);
        Runner.Transport.DelayRate = Pick([0, 0.05, 0.3, 1]);
        Runner.Transport.LongestDelayMs = Pick([50, _permitMs / 4, 3 * _permitMs / 2]);
    }

    private void BlockLink()
    {
        string from = _random.Next(4) == 0 ? NetworkRunner.Coordinator : AnyStation();
        Runner.Transport.Block(from, AnyStation(), AnyDurationMs(), loses: _random.Next(2) == 0);
    }

    private void BlockRadio()
    {
        SimulatedAgent agent = Runner.AgentOf(AnyStation());
        (string from, string to) = Pick([(agent.Id, agent.StationId), (agent.StationId, agent.Id)]);
        Runner.Transport.Block(from, to, AnyDurationMs(), loses: _random.Next(2) == 0);
    }

    private void ChangeDemand() => Runner.AgentOf(AnyStation()).Demand = Pick([0, 0, 1, 2, 4]);

    private void ChangeLevel() =>
        _levelsDbm[(AnyStation(), _random.Next(_settings.Plan.Channels))] = Pick([-57, -80, -90, Networks.QuietDbm]);

    private void Restart() => Runner.Restart(AnyStation(), Pick([0, AnyDurationMs(), 2 * AnyDurationMs()]));

    private void RestartSeveral()
    {
        Restart();
        Restart();
        Restart();
    }

    private void Move() => Runner.Move(AnyStation());

    private void MoveSeveral()
    {
        Move();
        Move();
        Move();
    }

    private void Pause() => Runner.ActivationOf(AnyStation()).PausedUntilMs = Runner.Time.NowMs + AnyDurationMs();

    private void StopStorage() => Runner.StopStorage(AnyDurationMs());

    private void AddSilo() => Runner.Silos!.Add();

    private void KillSilo()
    {
        Pick(Runner.Silos!.Running).Kill();
        AddSilo();
    }

    private void DelaySilos() => Runner.Silos!.LongestDelayMs = Pick([1, 200, 2000]);

    private void CutSiloOff() => CutOff([Pick(Runner.Silos!.Running)]);

    // To a newcomer, silos that go on among themselves look dead.
    private void CutAllSilosOff()
    {
        CutOff(Runner.Silos!.Running);
        AddSilo();
    }

    private void CutOff(SimulatedSilos.Silo[] silos)
    {
        (long untilMs, bool isApart) = (Runner.Time.NowMs + (3 * AnyDurationMs()), _random.Next(4) > 0);
        foreach (SimulatedSilos.Silo silo in silos)
        {
            (silo.WithoutStoreUntilMs, silo.ApartUntilMs) = (untilMs, isApart ? untilMs : 0);
        }
    }

    private void ReplaceAgent()
    {
        SimulatedAgent old = Runner.AgentOf(AnyStation());
        Runner.Time.After(Pick([0, AnyDurationMs()]), () => old.IsDead = true);
        Runner.AddAgent(old.StationId).Demand = Pick([0, 1, 2]);
    }

    private void ChangeTopology()
    {
        if (Runner.State.Change is not null || Runner.Silos is { CanTakeTerm: false })
        {
            return;
        }

        string id = $"{_random.Next(MostStations)}";
        bool isRemoved = _stations.RemoveAll(station => station.Site.Id == id) > 0 && _stations.Count > 0 && _random.Next(2) == 0;
        if (!isRemoved)
        {
            _stations.Add((new Site(id, 50 * _random.Next(-1, 9), Pick([0, 0, 60])), _random.Next(1, 4)));
        }

        Runner.Apply(Pick([RadiusM, RadiusM, RadiusM, 1.5 * RadiusM]), _stations, _settings);
    }

    private void RareUpheaval()
    {
        switch (_random.Next(10))
        {
            case 0:
                Runner.LoseStore(lingerMs: Pick([0, AnyDurationMs()]));
                break;
            case 1:
                _settings = _settings with { Plan = new BandPlan(_random.Next(1000) * 1e6, 20e6, _random.Next(2, 5), 2) };
                ChangeTopology();
                break;
            case 2:
                _settings =
                    _settings with { ThresholdDbm = Pick([-62, -65]), Allocation = Pick(Enum.GetValues<AllocationMethod>()) };
                ChangeTopology();
                break;
            case 3 or 4:
                BackUpAndRestore();
                break;
        }
    }

    // A backup is usually made while the silos are stopped, so it holds their handovers.
    private void BackUpAndRestore()
    {
        Array.ForEach(_random.Next(4) == 0 ? [] : Runner.Setups.Keys.ToArray(), Runner.Move);
        SimulatedStore backup = Runner.Store.Copy();
        Runner.Time.After(_random.Next(Math.Max(1, FaultyMs - (int)Runner.Time.NowMs)), () => Runner.Restore(backup));
    }
}
