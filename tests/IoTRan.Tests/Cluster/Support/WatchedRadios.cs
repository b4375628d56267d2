using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Tests.Cluster;

/// <summary>The worst that radios have seen since they were last asked.</summary>
/// <param name="Lost">Channels that were taken away although they were quiet.</param>
/// <param name="SlowestVacateS">From a channel turning busy to its radio leaving it.</param>
/// <param name="SlowestGrantS">From then to the radio having all that it wants again.</param>
/// <param name="LeastSpareS">What was left of a decision when the next one came.</param>
internal sealed record RadioFindings(
    int Lost = 0, double SlowestVacateS = 0, double SlowestGrantS = 0, double LeastSpareS = double.PositiveInfinity);

/// <summary>
/// A grid of radios in a quiet world with channels enough for all. Every round, one channel in use turns busy until it is left.
/// So any other loss is the controller's fault, and there is always something for it to do.
/// </summary>
internal sealed class WatchedRadios : IRadioListener, IAsyncDisposable
{
    public const int Demand = 4;

    private const int Channels = 96;
    private const int RoundMs = 250;
    private const int ProbesPerRound = 2;
    private const int SpacingM = 100;

    private readonly Lock _gate = new();
    private readonly Radio[] _radios;
    private readonly NeighbourGraph _graph;
    private readonly Random _random;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _measuring;
    private RadioFindings _findings = new();

    public WatchedRadios(IReadOnlyList<Uri> servers, Network network, int seed)
    {
        _radios = [.. network.Stations.Select(_ => new Radio())];
        _graph = new NeighbourGraph([.. network.Stations.Select(station => new Position(station.X, station.Y))], SpacingM);
        _random = Seeds.Stream(seed);
        Agent = new RadioAgent(servers, network.Name, this);
        _measuring = Task.Run(MeasureAsync);
    }

    public RadioAgent Agent { get; }

    public int Conflicts { get; private set; }

    /// <summary>Decisions that were put in force although a newer one had been.</summary>
    public int StaleDecisions { get; private set; }

    public int Vacated { get; private set; }

    public bool IsProbing { get; set; } = true;

    public Schedule? Schedule { get; private set; }

    public HashSet<string> DevicesWithPreambles { get; private set; } = [];

    public UplinkOrders? Orders { get; private set; }

    public bool AreQuiet => Enumerable.Range(0, _radios.Length).All(radio => Agent.ChannelsOf($"{radio}").IsEmpty);

    public bool HaveLeftBusyChannels => _radios.All(radio => radio.Busy is null);

    public bool AreServed => HaveLeftBusyChannels && _radios.All(radio => radio.Channels.Count == Demand);

    public static Network Describe(string name, int stations, uint permitMs, uint? staleAfterMs = null)
    {
        int columns = (int)Math.Ceiling(Math.Sqrt(stations));
        Station Numbered(int index) =>
            new() { Id = $"{index}", X = SpacingM * (index % columns), Y = SpacingM * (index / columns), Demand = Demand };
        return new Network
        {
            Name = name,
            RadiusM = SpacingM,
            RoundMs = RoundMs,
            PermitMs = permitMs,
            StaleAfterMs = staleAfterMs ?? 5000,
            Spectrum = new SpectrumSettings { StartHz = 863e6, ChannelHz = 50e3, Channels = Channels },
            Stations = { Enumerable.Range(0, stations).Select(Numbered) },
        };
    }

    public RadioFindings TakeFindings()
    {
        lock (_gate)
        {
            (RadioFindings found, _findings) = (_findings, new());
            return found;
        }
    }

    public void OnChannels(ChannelChange change)
    {
        lock (_gate)
        {
            int index = int.Parse(change.Station, provider: null);
            Radio radio = _radios[index];
            Conflicts += _graph.ConflictsOf(index).Count(rival => Agent.ChannelsOf($"{rival}").Overlaps(change.Channels));
            StaleDecisions += radio.Stamp.IsAfter(change.Stamp) ? 1 : 0;

            // A station with devices may take a quieter channel, and then give one up.
            bool isTrade = change.Channels.Count == Demand && change.Reason.Contains("traded for a quieter one");
            int lost = isTrade ? 0 : radio.Channels.Except(change.Channels).Count(dropped => dropped != radio.Busy?.Channel);
            _findings = _findings with { Lost = _findings.Lost + lost };
            OnRenewal(change);
            (radio.Channels, radio.Stamp) = (change.Channels, change.Stamp);
            if (radio.Busy is (int channel, long sinceMs) && !change.Channels.Contains(channel))
            {
                _findings = _findings with { SlowestVacateS = Math.Max(_findings.SlowestVacateS, SecondsSince(sinceMs)) };
                (radio.Busy, radio.ShortSinceMs) = (null, radio.ShortSinceMs ?? Agent.ClockMs);
                Vacated++;
            }

            if (radio.ShortSinceMs is { } shortSinceMs && change.Channels.Count == Demand)
            {
                _findings = _findings with { SlowestGrantS = Math.Max(_findings.SlowestGrantS, SecondsSince(shortSinceMs)) };
                radio.ShortSinceMs = null;
            }
        }
    }

    public void OnRenewal(ChannelChange change)
    {
        lock (_gate)
        {
            Radio radio = _radios[int.Parse(change.Station, provider: null)];
            double spareS = radio.ValidUntilMs is { } untilMs ? -SecondsSince(untilMs) : double.PositiveInfinity;

            // A channel can be vacated without new permits, and that buys no time.
            if (change.Channels.IsEmpty || change.ValidUntilMs > radio.ValidUntilMs + RoundMs)
            {
                _findings = _findings with { LeastSpareS = Math.Min(_findings.LeastSpareS, spareS) };
            }

            radio.ValidUntilMs = change.Channels.IsEmpty ? null : change.ValidUntilMs;
        }
    }

    public void OnSchedule(Schedule schedule) => Schedule = schedule;

    public void OnAccess(AccessUpdate update) => DevicesWithPreambles = [.. DevicesWithPreambles, .. update.Moved.Keys];

    public void OnUplink(UplinkOrders orders) => Orders = orders.Aggregator == "ma0" ? orders : Orders;

    public void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
    {
    }

    public void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief)
    {
    }

    public void OnRefusal(Refusal refusal)
    {
    }

    public void OnNotice(string notice)
    {
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _measuring.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Agent.DisposeAsync();
        _stop.Dispose();
    }

    private double SecondsSince(long clockMs) => (Agent.ClockMs - clockMs) / 1000.0;

    private async Task MeasureAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(RoundMs));
        while (await timer.WaitForNextTickAsync(_stop.Token))
        {
            for (int probe = 0; probe < ProbesPerRound && IsProbing; probe++)
            {
                lock (_gate)
                {
                    Radio radio = _radios[_random.Next(_radios.Length)];
                    radio.Busy ??= radio.Channels.Count > 1 ? (radio.Channels.First(), Agent.ClockMs) : null;
                }
            }

            foreach ((int index, Radio radio) in _radios.Index())
            {
                float[] dbm = [.. Enumerable.Range(0, Channels).Select(channel => channel == radio.Busy?.Channel ? -48f : -95)];
                await Agent.ReportEnergyAsync($"{index}", firstChannel: 0, dbm, cancellation: _stop.Token);
            }
        }
    }

    private sealed class Radio
    {
        public ChannelSet Channels { get; set; } = ChannelSet.Empty;

        public Stamp Stamp { get; set; }

        public long? ValidUntilMs { get; set; }

        public (int Channel, long SinceMs)? Busy { get; set; }

        public long? ShortSinceMs { get; set; }
    }
}
