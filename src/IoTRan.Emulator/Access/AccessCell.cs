using IoTRan.Api.V1;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;

namespace IoTRan.Emulator.Access;

/// <summary>One station's devices. They follow its plan. Only a packet alone on its preamble has a chance.</summary>
internal sealed class AccessCell
{
    private const int None = CellPreambles.None;
    private const double RelocatedShare = 0.2;
    private const double RetriedShare = 0.9;

    // Streams of the seed, far above the world's own. Traffic has its own, so that every contender faces the same.
    private const int FirstTrafficStream = 100_000_000;
    private const int FirstChoiceStream = 200_000_000;

    private readonly EventPopulation _population;
    private readonly int[] _numbers;
    private readonly string[] _ids;
    private readonly Dictionary<string, int> _deviceById;
    private readonly CellTraffic _traffic;
    private readonly Random _wakes;
    private readonly Random _choices;
    private readonly int[] _preambleOf;

    // The device at each of the traffic's places. They are shuffled, so that an id tells nothing of its group.
    private readonly int[] _deviceAt;
    private readonly List<(int Device, PacketKind Class, int Opening, int Packet)> _tries = [];
    private (int Preambles, int[] Carriers) _plan = (0, []);
    private ChannelSet? _tunedTo;
    private CellPreambles _preambles = new([], []);
    private int[] _sendersOn = [];
    private Activity _window = new();
    private long _activationsInWindow;
    private double _barring = 1;

    /// <param name="population">The devices' settings.</param>
    /// <param name="numbers">This cell's devices, among all in the world.</param>
    /// <param name="seed">The world's.</param>
    /// <param name="station">Its place among the stations.</param>
    public AccessCell(EventPopulation population, int[] numbers, int seed, int station)
    {
        _population = population;
        _numbers = numbers;
        Station = station;
        _ids = Array.ConvertAll(numbers, number => $"e{number}");
        _deviceById = _ids.Index().ToDictionary(device => device.Item, device => device.Index);
        _wakes = Seeds.Stream(seed, FirstTrafficStream + station);
        _choices = Seeds.Stream(seed, FirstChoiceStream + station);
        _traffic = new CellTraffic(population, numbers.Length, _wakes);
        _preambleOf = Array.ConvertAll(numbers, _ => None);
        _deviceAt = [.. Enumerable.Range(0, numbers.Length)];
        _wakes.Shuffle(_deviceAt);
        Tally = new CellTally(numbers.Length);
    }

    public int Station { get; }

    public CellTally Tally { get; private set; }

    /// <summary>False spares listing the devices heard, which nobody would read.</summary>
    public bool IsWatched { get; init; } = true;

    public void Apply(AccessUpdate update)
    {
        _barring = update.Barring;
        _tunedTo = null;
        _plan = ((int)update.Channels, [.. update.Carriers.Select(channel => (int)channel)]);
        if (update.Whole)
        {
            Array.Fill(_preambleOf, None);
        }

        IEnumerable<(string, int)> orders = update.Moved.Select(moved => (moved.Key, (int)moved.Value))
            .Concat(update.Forgotten.Select(id => (id, None)));
        foreach ((string id, int preamble) in orders)
        {
            // The network's last run may have left other devices in the plan.
            if (_deviceById.TryGetValue(id, out int device))
            {
                Tally.Moves += _preambleOf[device] != None && preamble != None ? 1 : 0;
                _preambleOf[device] = preamble;
            }
        }
    }

    public void EndWarmUp() => Tally = new CellTally(_numbers.Length);

    /// <summary>Call it before each round, with the channels that the station may use.</summary>
    public void Tune(ChannelSet held)
    {
        if (!held.Equals(_tunedTo))
        {
            _tunedTo = held;
            _preambles = CellPreambles.Of(_population, held, _plan.Preambles, _plan.Carriers);
            _sendersOn = new int[_preambles.ChannelOf.Length];
        }
    }

    /// <summary>With no controller: lets one device a preamble through on average, by this window's true load.</summary>
    public void BarAsLteDoes() => _barring = _sendersOn.Length == 0 || _activationsInWindow == 0
        ? 1
        : Math.Min(1, (double)_sendersOn.Length * _window.Slots / _activationsInWindow);

    /// <summary>A fifth of the devices each take the place of another of them.</summary>
    public void Relocate()
    {
        int[] places = [.. Enumerable.Range(0, _deviceAt.Length)];
        _wakes.Shuffle(places);
        for (int step = 1; step < RelocatedShare * places.Length; step++)
        {
            (int from, int to) = (places[step - 1], places[step]);
            (_deviceAt[from], _deviceAt[to]) = (_deviceAt[to], _deviceAt[from]);
        }
    }

    /// <summary>The first half of a slot: devices wake, and send unless they are barred or have no channel.</summary>
    public void Send(IAccessMedium medium, double alarmSurge)
    {
        _tries.Clear();
        Array.Clear(_sendersOn);
        foreach ((int place, PacketKind kind) in _traffic.DrawSlot(alarmSurge))
        {
            int device = _deviceAt[place];
            int opening = Choose(device);
            int packet = None;
            if (opening != None)
            {
                _sendersOn[opening]++;
                packet = medium.Send(Station, _numbers[device], _preambles.ChannelOf[opening]);
            }

            _tries.Add((device, kind, opening, packet));
        }
    }

    /// <summary>The second half: the station reads what it can.</summary>
    public void Listen(IAccessMedium medium, PacketTally packets, int slotOfRound)
    {
        ActiveSlot? seen = IsWatched && _tries.Count > 0 ? new ActiveSlot { Slot = _window.Slots } : null;
        foreach ((int device, PacketKind kind, int opening, int packet) in _tries)
        {
            PacketOutcome outcome = OutcomeOf(opening, packet, medium);
            Tally.Count(device, outcome);
            packets.Offer(Station);
            if (outcome == PacketOutcome.Decoded)
            {
                packets.Decode(Station, kind, slotOfRound);
            }

            if (outcome == PacketOutcome.Decoded || IsLearnedLater())
            {
                seen?.Devices.Add(_ids[device]);
            }
        }

        if (seen is not null)
        {
            int calm = _sendersOn.AsSpan().Count(0) + _sendersOn.AsSpan().Count(1);
            seen.Collisions = _population.Activity == ActivityDetail.Censored ? (uint)(_sendersOn.Length - calm) : 0;
            if (seen.Devices.Count + seen.Collisions > 0)
            {
                _window.Active.Add(seen);
            }
        }

        _activationsInWindow += _tries.Count;
        _window.Slots++;
        Tally.Slots++;
    }

    /// <summary>What the station has seen since it was last asked.</summary>
    public Activity TakeWindow()
    {
        Activity window = _window;
        _window = new Activity();
        _activationsInWindow = 0;
        window.Censored = _population.Activity == ActivityDetail.Censored;
        return window;
    }

    private PacketOutcome OutcomeOf(int opening, int packet, IAccessMedium medium) => opening switch
    {
        None => _sendersOn.Length == 0 ? PacketOutcome.NoChannel : PacketOutcome.Barred,
        _ when _sendersOn[opening] > 1 => PacketOutcome.Collided,
        _ => medium.GetsThrough(packet) ? PacketOutcome.Decoded : PacketOutcome.Drowned,
    };

    // A device with no preamble, or one whose channel has been withdrawn, draws among those that are left.
    private int Choose(int device)
    {
        if (_sendersOn.Length == 0 || (_barring < 1 && _choices.NextDouble() >= _barring))
        {
            return None;
        }

        int preamble = _preambleOf[device];
        bool isPlanned = preamble != None && preamble < _preambles.OpeningOf.Length;
        int opening = isPlanned ? _preambles.OpeningOf[preamble] : None;
        return opening != None ? opening : _choices.Next(_sendersOn.Length);
    }

    private bool IsLearnedLater() => _population.Activity switch
    {
        ActivityDetail.Censored => false,
        ActivityDetail.Retried => _choices.NextDouble() < RetriedShare,
        _ => true,
    };
}
