using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Stations;

/// <summary>The sensor and the allocator that a network's settings name, joined: reports in, wanted channels out.</summary>
internal sealed class ChannelChooser(
    int station, StationSettings settings, StationTerm term, PersistentChannels persistent, IAllocator? allocator)
{
    private readonly ChannelSet _barred = BarredBy(settings);
    private ChannelSet _adopted = ChannelSet.Empty;
    private long _adoptedUntilMs;
    private StationControls _controls = StationControls.None;
    private bool _arePinsFillingDemand;
    private NoiseMap? _noise = settings.IsReused ? new NoiseMap(settings.Plan) : null;
    private IReadOnlyList<Neighbour> _around = [];

    public ISensor Sensor { get; } = settings.Sensing switch
    {
        SensingMethod.Diffusion or SensingMethod.WidebandDiffusion => new DiffusionSensor(settings),
        SensingMethod.FixedBand => new FixedBandSensor(settings),
        _ => new LevelSensor(settings),
    };

    public IAllocator Allocator { get; } = allocator ?? settings switch
    {
        { IsReused: true } => new ReuseAllocator(station),
        { IsAllocatedExternally: true } => new ExternalAllocator(station),
        _ => Allocators.Create(settings.Allocation, station, settings.Plan.Channels, term.NextStamp),
    };

    /// <summary>The free channels that may be granted.</summary>
    public ChannelSet Available =>
        Sensor.Verdicts.Available.Except(_barred).Except(persistent.HoldOff.Channels).Except(_controls.Blocked);

    /// <summary>What the station wants, or would want were the network live.</summary>
    public ChannelSet Advised { get; private set; } = ChannelSet.Empty;

    /// <inheritdoc cref="AllocationInput.MayTrade"/>
    public bool MayTrade { get; set; }

    /// <inheritdoc cref="AllocationInput.AreGrantsPaused"/>
    public bool AreGrantsPaused { get; set; }

    /// <inheritdoc cref="AllocationInput.IsDemandAssumed"/>
    public bool IsDemandAssumed { get; set; }

    public void Obey(StationControls controls, ChannelSet inForce)
    {
        // The ladder has not counted a pinned channel as its own, and would trade it for another once the pin is gone.
        ChannelSet unpinned = _controls.Pinned.Except(controls.Pinned).Intersect(inForce);
        if (!unpinned.IsEmpty && Allocator is LadderAllocator or ReuseAllocator)
        {
            Allocator.Adopt(Allocator.Wanted.Union(unpinned));
        }

        _controls = controls;
    }

    /// <summary>From now on, quiet channels are preferred to those that are merely free.</summary>
    public void ServeDevices()
    {
        if (_noise is null && Allocator is LadderAllocator && Sensor is LevelSensor)
        {
            _noise = new NoiseMap(settings.Plan);
            _noise.Update(Sensor.Levels, firstChannel: 0, settings.Plan.Channels, runs: []);
        }
    }

    public void Measure(EnergyReport energy, long reportClockMs, long nowMs)
    {
        Sensor.Report(energy.Calibrated(settings.OffsetDb), reportClockMs, nowMs);
        _noise?.Update(Sensor.Levels, energy.FirstChannel, energy.Dbm.Length, (Sensor as LevelSensor)?.Runs ?? []);
    }

    public void Receive(int neighbour, SensingNews news, long nowMs)
    {
        if (news is BandRises rises)
        {
            _noise?.Receive(neighbour, rises, nowMs);
        }
        else
        {
            Sensor.Receive(neighbour, news, nowMs);
        }
    }

    /// <summary>Steps the sensor, and gives what the neighbours are to be told.</summary>
    public IReadOnlyList<SensingNews> Sense(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        _around = neighbours;
        IReadOnlyList<SensingNews> news = Sensor.Step(neighbours, nowMs);
        return _noise?.Step(neighbours, nowMs) is { } rises ? [.. news, rises] : news;
    }

    /// <summary>Takes an external allocator's word. In any other network it means nothing.</summary>
    public void Want(ChannelSet channels) => (Allocator as ExternalAllocator)?.Adopt(channels);

    /// <summary>
    /// Keeps channels that the radio is using until they get a verdict or go stale, so that a restart costs none.
    /// </summary>
    public void Adopt(ChannelSet channels, long nowMs)
    {
        _adopted = ChannelSet.Of(channels.Where(channel => channel < settings.Plan.Channels));
        _adoptedUntilMs = nowMs + settings.StaleAfterMs;
        Allocator.Adopt(_adopted);
    }

    public ChannelSet Choose(
        int demand, bool mayTransmit, ChannelSet inForce, ChannelSet inUse, IReadOnlyList<AllocationState?> neighbours,
        long nowMs)
    {
        Verdicts verdicts = Sensor.Verdicts;
        _adopted = nowMs < _adoptedUntilMs ? _adopted.Except(verdicts.Free).Except(verdicts.Busy) : ChannelSet.Empty;

        bool mayHold = mayTransmit && !_controls.IsDrained;
        ChannelSet free = mayHold ? Available : ChannelSet.Empty;
        ChannelSet usable = mayHold ? free.Union(_adopted.Except(_barred).Except(_controls.Blocked)) : ChannelSet.Empty;
        ChannelSet pinned = _controls.Pinned.Intersect(usable);
        ChannelSet spokenFor = _controls.Pinned.Union(_controls.PinnedNearby);
        ChannelSet available = demand > 0 ? free.Except(spokenFor) : ChannelSet.Empty;
        ChannelSet keepable = demand > 0 ? usable.Except(spokenFor) : ChannelSet.Empty;

        // Where radios do not follow the allocators, these plan as if they did, or they would wait for them for ever.
        ChannelSet followed = _controls.Mode == ControlMode.Live ? inUse : Advised;
        int unpinnedDemand = Math.Max(0, demand - pinned.Count);
        ReadOnlyMemory<float> rewards = Allocator is LadderAllocator ? default : Sensor.Rewards;
        var input = new AllocationInput(available, keepable, rewards, unpinnedDemand, followed, neighbours)
        {
            Sensor = Sensor,
            Around = _around,
            RewardsVersion = Sensor.RewardsVersion,
            Noise = _noise,
            MayTrade = MayTrade,
            AreGrantsPaused = AreGrantsPaused,
            IsDemandAssumed = IsDemandAssumed,
            NoiseVersion = _noise?.Version ?? 0,
        };
        Allocator.Step(input, nowMs);

        // Checked here as well, so that no allocator can pass on a channel that is busy, unknown, reserved or blocked.
        Advised = Allocator.Wanted.Intersect(keepable).Union(pinned);
        _arePinsFillingDemand = !pinned.IsEmpty && Allocator is not ExternalAllocator && Advised.Count == demand;
        return _controls.Mode switch
        {
            ControlMode.Frozen => persistent.Frozen!.Intersect(usable),
            ControlMode.Advise => inForce.Intersect(usable),
            _ => Advised,
        };
    }

    /// <summary>Why a channel that the station may transmit on, and has a demand for, is not wanted.</summary>
    public string WhyDropped(int channel)
    {
        Verdicts verdicts = Sensor.Verdicts;
        if (_barred.Contains(channel))
        {
            return channel == settings.ReservedChannel ? "reserved for periodic devices" : "not allowed in this network";
        }

        if (persistent.HoldOff.Channels.Contains(channel) && !verdicts.Busy.Contains(channel))
        {
            return "held off, as it was busy lately";
        }

        if (verdicts.Available.Contains(channel))
        {
            return _controls.PinnedNearby.Contains(channel) ? "pinned at a conflicting station"
                : _arePinsFillingDemand ? "replaced by a pinned channel"
                : Allocator.WhyDropped(channel);
        }

        if (verdicts.Free.Contains(channel))
        {
            return "without enough measured headroom";
        }

        return verdicts.Busy.Contains(channel) ? "busy" : "stale";
    }

    private static ChannelSet BarredBy(StationSettings settings)
    {
        ChannelSet reserved = settings.ReservedChannel is { } channel ? ChannelSet.Of(channel) : ChannelSet.Empty;
        return settings.Allowed is { } allowed ? settings.Plan.Numbers.Except(allowed).Union(reserved) : reserved;
    }
}
