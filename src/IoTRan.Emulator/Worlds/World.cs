using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Worlds;

/// <summary>Stations among incumbents that come and go: what a receiver would read, and what is true. For one thread.</summary>
public sealed class World
{
    // A link this far below the threshold adds its mean to every sample, since its fading could not change a verdict.
    private const double FadingCutDb = 30;

    private readonly double _noiseMw;
    private readonly double _thresholdMw;
    private readonly double _leastFadingMw;
    private readonly Random _toggles;
    private readonly List<Incumbent> _incumbents;
    private readonly List<bool> _isOn;
    private readonly int _drawnIncumbents;
    private readonly Reception[][] _receptionByBand;
    private readonly ChannelSet?[] _knownBusy;

    public World(WorldSettings settings, CancellationToken cancellation = default)
        : this(settings, Layout.Place(settings)) => SwitchOn(cancellation);

    private World(WorldSettings settings, Layout layout)
    {
        Scenario = settings.Scenario;
        Random bands = Seeds.Stream(settings.Seed, RandomStreams.IncumbentBands);
        Position[] positions = [.. layout.Stations.Select(site => site.ToPosition())];
        Seed = settings.Seed;
        Stations = layout.Stations;
        StationById = Stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        _incumbents = [.. layout.Incumbents.Select(site => Incumbent.Draw(site.ToPosition(), Scenario, bands))];
        Links = new LinkPowers(positions, Incumbents, Seed);
        Graph = new NeighbourGraph(positions, Scenario.RadiusM);
        Conflicts = [.. Enumerable.Range(0, Graph.Count).Select(Graph.ConflictsOf)];

        _noiseMw = Decibels.ToLinear(Scenario.NoiseDbm);
        _thresholdMw = Decibels.ToLinear(Scenario.ThresholdDbm);
        _leastFadingMw = Decibels.ToLinear(Scenario.ThresholdDbm - FadingCutDb);
        _toggles = Seeds.Stream(Seed, RandomStreams.Toggles);
        (_isOn, _drawnIncumbents) = ([.. new bool[Incumbents.Count]], Incumbents.Count);
        _receptionByBand = [.. Enumerable.Range(0, Plan.Bands).Select(_ => new Reception[positions.Length])];
        _knownBusy = new ChannelSet?[positions.Length];
    }

    /// <summary>Names an incumbent that has just come on or gone off.</summary>
    public event Action<int>? Toggled;

    public Scenario Scenario { get; }

    public BandPlan Plan => Scenario.Plan;

    public int Seed { get; }

    public IReadOnlyList<Site> Stations { get; }

    /// <summary>Each id's place in <see cref="Stations"/>. Any thread may read it.</summary>
    public IReadOnlyDictionary<string, int> StationById { get; }

    public NeighbourGraph Graph { get; }

    /// <summary>For each station, those that must not share a channel with it.</summary>
    public IReadOnlyList<int[]> Conflicts { get; }

    public IReadOnlyList<Incumbent> Incumbents => _incumbents;

    /// <summary>The stations whose radios have stopped measuring.</summary>
    public HashSet<int> Silenced { get; } = [];

    /// <summary>How many times the usual number of alarms there are. Above 1 it is a storm.</summary>
    public double AlarmSurge { get; set; } = 1;

    /// <summary>Multiplies the load of the event-driven devices, which lets one run go through several.</summary>
    public double LoadFactor { get; set; } = 1;

    public LinkPowers Links { get; }

    // Incumbents that toggle are on half of the time, so the world starts as it goes on.
    private double ShareOn => Scenario.ToggleRounds == 0 ? 1 : 0.5;

    /// <summary>With every incumbent off, until <see cref="SwitchOn"/>. That takes seconds in a large city.</summary>
    internal static World Dark(WorldSettings settings) => new(settings, Layout.Place(settings));

    internal void SwitchOn(CancellationToken cancellation) => ToggleEach(chance: ShareOn, cancellation);

    public bool IsOn(int incumbent) => _isOn[incumbent];

    /// <summary>Switches on one more incumbent, which does not come and go.</summary>
    public void Add(Incumbent incumbent)
    {
        _incumbents.Add(incumbent);
        _isOn.Add(false);
        Toggle(_incumbents.Count - 1);
    }

    public void RemoveAddedIncumbents()
    {
        for (int last = _incumbents.Count - 1; last >= _drawnIncumbents; last--)
        {
            Toggle(last);
            _incumbents.RemoveAt(last);
            _isOn.RemoveAt(last);
        }
    }

    public void NextRound()
    {
        if (Scenario.ToggleRounds > 0)
        {
            ToggleEach(chance: 1.0 / Scenario.ToggleRounds, CancellationToken.None);
        }
    }

    /// <summary>In each channel of the band: with noise and shadowing, and with fading averaged out.</summary>
    public double MeanPowerMw(int station, int band) => _noiseMw + _receptionByBand[band][station].MeanMw;

    /// <summary>The truth: the channels whose mean power is above the threshold.</summary>
    public ChannelSet BusyAt(int station) => _knownBusy[station] ??= FindBusy(station);

    /// <summary>One sample of each channel of the band, with fading and noise drawn afresh for each.</summary>
    /// <remarks>The network's own packets are added, if their power in each channel is given.</remarks>
    public float[] MeasureDbm(int station, int band, Random fading, ReadOnlySpan<double> packetsMw = default)
    {
        ref readonly Reception reception = ref _receptionByBand[band][station];
        var levelsDbm = new float[Plan.ChannelsIn(band)];
        for (int channel = 0; channel < levelsDbm.Length; channel++)
        {
            double powerMw = RayleighFading.DrawPowerMw(_noiseMw, fading) + reception.DrawMw(fading);
            powerMw += packetsMw.IsEmpty ? 0 : packetsMw[channel];
            levelsDbm[channel] = Math.Clamp((float)Decibels.FromLinear(powerMw), Limits.LowestLevelDbm, Limits.HighestLevelDbm);
        }

        return levelsDbm;
    }

    /// <summary>What a packet on this channel is up against: the noise, and the incumbents as they fade.</summary>
    public double DrawBackgroundMw(int station, int channel, Random fading) =>
        _noiseMw + _receptionByBand[Plan.BandOf(channel)][station].DrawMw(fading);

    private bool IsBusy(in Reception reception) => _noiseMw + reception.MeanMw > _thresholdMw;

    private ChannelSet FindBusy(int station) =>
        ChannelSet.Of(Enumerable.Range(0, Plan.Bands)
            .Where(band => IsBusy(_receptionByBand[band][station]))
            .SelectMany(Plan.ChannelsOf));

    private void ToggleEach(double chance, CancellationToken cancellation)
    {
        for (int incumbent = 0; incumbent < _drawnIncumbents; incumbent++)
        {
            if (_toggles.NextDouble() < chance)
            {
                cancellation.ThrowIfCancellationRequested();
                Toggle(incumbent);
            }
        }
    }

    private void Toggle(int incumbent)
    {
        bool isOn = _isOn[incumbent] = !_isOn[incumbent];
        double[] powersMw = Links.MeanMwFrom(incumbent);
        foreach (int band in Enumerable.Range(Incumbents[incumbent].FirstBand, Incumbents[incumbent].Bands))
        {
            Reception[] receptions = _receptionByBand[band];
            for (int station = 0; station < powersMw.Length; station++)
            {
                ref Reception reception = ref receptions[station];
                bool wasBusy = IsBusy(reception);
                bool fades = powersMw[station] >= _leastFadingMw;
                if (isOn)
                {
                    reception.Add(incumbent, powersMw[station], fades);
                }
                else
                {
                    reception.Remove(incumbent, powersMw[station], fades);
                }

                if (IsBusy(reception) != wasBusy)
                {
                    _knownBusy[station] = null;
                }
            }
        }

        Toggled?.Invoke(incumbent);
    }
}
