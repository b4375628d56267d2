using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// A feasible plan that is cheap to change. A block is one station's use of one channel, numbered channel by channel. For each
/// block it tracks what stands in the way, so that a move is judged without a search.
/// </summary>
internal sealed class MutablePlan
{
    private readonly int _stations;
    private readonly int _demand;
    private readonly int[][] _conflicts;
    private readonly double[] _rewards;
    private readonly bool[] _isHeld;
    private readonly Obstacle[] _obstacles;
    private readonly List<int>[] _heldBy;
    private readonly int[] _stationsByRung;

    // By station: the reward that it gives up to take one more channel, which is 0 while it is short of its demand.
    private readonly double[] _exchangeCosts;

    public MutablePlan(ChannelProblem problem, ChannelSet[] channels)
    {
        (_stations, _demand) = (problem.Graph.Count, problem.MostChannelsEach);
        HasDemand = _demand < problem.ChannelCount;
        _conflicts = [.. Enumerable.Range(0, _stations).Select(problem.Graph.ConflictsOf)];
        IEnumerable<double> RewardsOn(int channel) => problem.Rewards.Select(row => row[channel]);

        _rewards = [.. Enumerable.Range(0, problem.ChannelCount).SelectMany(RewardsOn)];
        _exchangeCosts = new double[_stations];
        _stationsByRung = new int[_demand];
        _isHeld = new bool[_rewards.Length];
        _obstacles = new Obstacle[_rewards.Length];
        _heldBy = Array.ConvertAll(channels, _ => new List<int>());
        Available = _demand == 0 ? [] : [.. Enumerable.Range(0, _rewards.Length).Where(block => _rewards[block] > 0)];
        for (int station = 0; station < _stations; station++)
        {
            foreach (int channel in channels[station])
            {
                Add((channel * _stations) + station);
            }
        }
    }

    /// <summary>The blocks with a reward, in rising order.</summary>
    public int[] Available { get; }

    /// <summary>Whether a demand ties the channels together. Without one, each is a problem of its own.</summary>
    public bool HasDemand { get; }

    public ChannelSet[] Channels => Array.ConvertAll(_heldBy, blocks => ChannelSet.Of(blocks.Select(ChannelOf)));

    /// <summary>How many stations hold at least one channel, at least two, and so on up to the demand.</summary>
    public ReadOnlySpan<int> StationsByRung => _stationsByRung;

    public int ChannelOf(int block) => block / _stations;

    public double RewardOf(int block) => _rewards[block];

    public bool IsHeld(int block) => _isHeld[block];

    public bool IsOpen(int block) => _obstacles[block].Holders == 0 && !_isHeld[block] && _rewards[block] > 0 && !IsSated(block);

    /// <summary>Whether its station would gain by it, as one more channel or in place of its poorest.</summary>
    public bool IsWanted(int block) => !_isHeld[block] && _rewards[block] > _exchangeCosts[block % _stations];

    /// <summary>The reward lost by making room for a block that is not held.</summary>
    public double CostOf(int block) => _obstacles[block].Reward + (HasDemand ? _exchangeCosts[block % _stations] : 0);

    /// <summary>Lists the rivals' blocks on the same channel, and under a demand all of the same station's.</summary>
    public void ListCompetitors(int block, List<int> competitors)
    {
        int station = block % _stations;
        foreach (int rival in _conflicts[station])
        {
            competitors.Add(block - station + rival);
        }

        for (int other = station; HasDemand && other < _rewards.Length; other += _stations)
        {
            competitors.Add(other);
        }
    }

    /// <summary>Adds a block, after removing all that is in its way. Those blocks are appended to the list.</summary>
    public void Force(int block, List<int> evicted)
    {
        int station = block % _stations;
        int[] rivals = _conflicts[station];
        for (int index = 0; _obstacles[block].Holders > 0; index++)
        {
            int theirs = block - station + rivals[index];
            if (_isHeld[theirs])
            {
                evicted.Add(theirs);
                Remove(theirs);
            }
        }

        if (IsSated(block))
        {
            evicted.Add(PoorestBeside(block));
            Remove(evicted[^1]);
        }

        Add(block);
    }

    public void Add(int block)
    {
        _isHeld[block] = true;
        _stationsByRung[_heldBy[block % _stations].Count]++;
        _heldBy[block % _stations].Add(block);
        NoteChange(block, holders: 1);
    }

    public void Remove(int block)
    {
        _isHeld[block] = false;
        _heldBy[block % _stations].Remove(block);
        _stationsByRung[_heldBy[block % _stations].Count]--;
        NoteChange(block, holders: -1);
    }

    private bool IsSated(int block) => HasDemand && _heldBy[block % _stations].Count >= _demand;

    private int PoorestBeside(int block)
    {
        List<int> held = _heldBy[block % _stations];
        int poorest = held[0];
        foreach (int other in held)
        {
            poorest = _rewards[other] < _rewards[poorest] ? other : poorest;
        }

        return poorest;
    }

    private void NoteChange(int block, int holders)
    {
        int station = block % _stations;
        _exchangeCosts[station] = IsSated(block) ? _rewards[PoorestBeside(block)] : 0;
        double reward = holders * _rewards[block];
        Span<Obstacle> onChannel = _obstacles.AsSpan(block - station, _stations);
        foreach (int rival in _conflicts[station])
        {
            onChannel[rival].Holders += holders;
            onChannel[rival].Reward += reward;
        }
    }

    // Rounding builds up in the reward, so it only guides the search. What is kept is decided on fresh sums.
    private record struct Obstacle(int Holders, double Reward);
}
