using System.Globalization;
using IoTRan.Radio;

namespace IoTRan.Emulator.Periodic;

/// <summary>
/// Devices that walk straight on, turn at random where the ground ends, and now and then give way to a new one.
/// </summary>
public sealed class Walkers
{
    private const int MostTurns = 16;

    private readonly WalkArea _area;
    private readonly double _stepM;
    private readonly int _stayRounds;
    private readonly Random _random;
    private readonly double[] _headings;
    private long _nextId;

    public Walkers(WalkArea area, int count, double stepM, int stayRounds, Random random)
    {
        (_area, _stepM, _stayRounds, _random) = (area, stepM, stayRounds, random);
        _headings = [.. Enumerable.Range(0, count).Select(_ => RandomHeading())];
        Places = [.. _headings.Select(_ => Appear())];
    }

    /// <summary>A step makes a new array, and leaves this one as it is.</summary>
    public Site[] Places { get; private set; }

    public void Step() =>
        Places = [.. Places.Select((place, device) => Vanishes() ? Appear() : Walk(place, ref _headings[device]))];

    private bool Vanishes() => _stayRounds > 0 && _random.Next(_stayRounds) == 0;

    private Site Appear()
    {
        (double x, double y) = _area.RandomPoint(_random);
        return new Site(string.Create(CultureInfo.InvariantCulture, $"p{_nextId++}"), x, y);
    }

    private Site Walk(Site place, ref double heading)
    {
        for (int turn = 0; turn < MostTurns; turn++, heading = RandomHeading())
        {
            (double north, double east) = Math.SinCos(heading);
            (double x, double y) = (place.X + (east * _stepM), place.Y + (north * _stepM));
            if (_area.Contains(x, y))
            {
                return place with { X = x, Y = y };
            }
        }

        return place;
    }

    private double RandomHeading() => _random.NextDouble() * Math.Tau;
}
