namespace IoTRan.Emulator.Access;

/// <summary>
/// Which station each device sends to. As it wakes it reads the beacons, and takes the one that is strongest once each
/// station's offset is taken off. With no offsets, that is the one that it was placed with.
/// </summary>
/// <param name="choicesOf">Each device's.</param>
/// <param name="stations">How many there are.</param>
internal sealed class CellSelection(StationChoices choicesOf, int stations)
{
    private const double HysteresisDb = 1;

    // Places in each device's choices.
    private readonly byte[] _chosen = new byte[choicesOf.Devices];

    /// <summary>By station.</summary>
    public double[] OffsetsDb { get; } = new double[stations];

    public int StationOf(int device) => choicesOf[device][_chosen[device]].Station;

    public void PrefetchChoices(int device)
    {
        Prefetch.Of(in choicesOf[device][0]);
        Prefetch.Of(in _chosen[device]);
    }

    /// <summary>Says whether the device has left its station for another.</summary>
    public bool Reselect(int device)
    {
        ReadOnlySpan<StationChoice> choices = choicesOf[device];
        double RankDb(StationChoice choice) => choice.SnrDb - OffsetsDb[choice.Station];
        int before = _chosen[device];
        double bestDb = RankDb(choices[before]) + HysteresisDb;
        for (int place = 0; place < choices.Length; place++)
        {
            if (RankDb(choices[place]) > bestDb)
            {
                bestDb = RankDb(choices[place]);
                _chosen[device] = (byte)place;
            }
        }

        return _chosen[device] != before;
    }
}

/// <summary>Each device's strongest stations, in falling order. They lie in one array, to be found with no look-up.</summary>
internal sealed class StationChoices
{
    private readonly int _most;
    private readonly StationChoice[] _all;

    /// <summary>A device with fewer than the most has its last repeated, which changes no choice.</summary>
    public StationChoices(StationChoice[][] byDevice)
    {
        (Devices, _most) = (byDevice.Length, byDevice.Select(choices => choices.Length).DefaultIfEmpty().Max());
        _all = [.. byDevice.SelectMany(choices => choices.Concat(Enumerable.Repeat(choices[^1], _most - choices.Length)))];
    }

    public int Devices { get; }

    public ReadOnlySpan<StationChoice> this[int device] => _all.AsSpan(device * _most, _most);
}

/// <summary>A station that a device could send to, and its mean signal there over the noise.</summary>
internal readonly record struct StationChoice(int Station, float SnrDb);
