namespace IoTRan.Emulator.Access;

/// <summary>
/// Which station each device sends to. As it wakes it reads the beacons, and takes the one that is strongest once each
/// station's offset is taken off. With no offsets, that is the one that it was placed with.
/// </summary>
/// <param name="choicesOf">A device's strongest stations, in falling order.</param>
/// <param name="devices">How many there are.</param>
/// <param name="stations">Likewise.</param>
internal sealed class CellSelection(Func<int, StationChoice[]> choicesOf, int devices, int stations)
{
    private const double HysteresisDb = 1;

    // Places in each device's choices.
    private readonly byte[] _chosen = new byte[devices];

    /// <summary>By station.</summary>
    public double[] OffsetsDb { get; } = new double[stations];

    public int StationOf(int device) => choicesOf(device)[_chosen[device]].Station;

    /// <summary>Says whether the device has left its station for another.</summary>
    public bool Reselect(int device)
    {
        StationChoice[] choices = choicesOf(device);
        double RankDb(int place) => choices[place].SnrDb - OffsetsDb[choices[place].Station];
        int before = _chosen[device];
        double bestDb = RankDb(before) + HysteresisDb;
        for (int place = 0; place < choices.Length; place++)
        {
            if (RankDb(place) > bestDb)
            {
                bestDb = RankDb(place);
                _chosen[device] = (byte)place;
            }
        }

        return _chosen[device] != before;
    }
}

/// <summary>A station that a device could send to, and its mean signal there over the noise.</summary>
internal readonly record struct StationChoice(int Station, float SnrDb);
