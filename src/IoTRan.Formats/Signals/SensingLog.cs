using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>What receivers read on one channel at one time.</summary>
/// <param name="Id">Its time as written, or else its row's id or number.</param>
/// <param name="Time">Null if the file has none that can be read only one way.</param>
/// <param name="Transmitters">How many were on. Null if the file does not say.</param>
/// <param name="LevelsDb">By receiver.</param>
public sealed record SensedSample(string Id, DateTime? Time, int? Transmitters, Dictionary<string, double> LevelsDb);

/// <summary>Readings that several receivers took together.</summary>
public sealed class SensingLog(string name)
{
    public const int MostSamples = 200_000;
    public const int MostReceivers = 1000;
    public const int MostReadings = 10_000_000;

    // Well above the wander of a GPS fix.
    private const double MovedM = 50;

    private readonly List<SensedSample> _samples = [];
    private readonly HashSet<string> _receivers = [];
    private readonly HashSet<string> _moving = [];
    private readonly Dictionary<string, Position> _firstPositions = [];

    public string Name => name;

    public int Readings { get; private set; }

    public IReadOnlyList<SensedSample> Samples => _samples;

    /// <summary>Those with a reading.</summary>
    public IReadOnlySet<string> Receivers => _receivers;

    public IReadOnlySet<string> Moving => _moving;

    public void Add(SensedSample sample)
    {
        _samples.Add(sample);
        _receivers.UnionWith(sample.LevelsDb.Keys);
        Readings += sample.LevelsDb.Count;
        if (_samples.Count > MostSamples || _receivers.Count > MostReceivers || Readings > MostReadings)
        {
            throw InputLimits.Passed(
                name, $"{MostSamples} samples, {MostReceivers} receivers or {MostReadings} readings");
        }
    }

    /// <summary>A receiver that has no fix writes 0, 0 or -1, -1.</summary>
    public void Locate(string receiver, double? latitude, double? longitude)
    {
        bool hasFix = (latitude, longitude) is not ((0, 0) or (-1, -1));
        if (hasFix && (latitude, longitude) is ( >= -90 and <= 90 and double north, >= -180 and <= 180 and double east))
        {
            var position = Position.FromDegrees(north, east);
            if (!_firstPositions.TryAdd(receiver, position) && _firstPositions[receiver].DistanceM(position) > MovedM)
            {
                _moving.Add(receiver);
            }
        }
    }

    /// <summary>Each sample with one transmitter stands for a device at the place where that was.</summary>
    public SignalReadings ToReadings(TextInput input, SignalSettings settings)
    {
        var readings = new SignalReadings(name, settings.AssumedPowerDbm);
        foreach (SensedSample sample in _samples)
        {
            foreach ((string receiver, double levelDb) in sample.LevelsDb)
            {
                if (sample.Transmitters != 1)
                {
                    input.Skipped.Add("not of one transmitter", $"{name}: sample {UserText.Quote(sample.Id)} has "
                        + $"{sample.Transmitters} transmitters, so it gives no gain. It suits iotran plan fuse.");
                }
                else if (settings.Stations.Match(receiver))
                {
                    readings.Add(sample.Id, receiver, levelDb);
                }
                else
                {
                    input.Skipped.Add("other station", $"{name}: {UserText.Quote(receiver)} is not among --only-stations.");
                }
            }
        }

        return readings;
    }
}
