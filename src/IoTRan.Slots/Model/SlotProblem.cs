using System.Runtime.InteropServices;
using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>
/// Who interferes with whom, after power control. All devices of a station suffer the same interference, so it is kept from
/// device to station and never from device to device: the paper's W[j,k] is the power of j's link to the station of k.
/// Devices out of reach are left out. The others, and the stations, are numbered from 0 in the order of their ids.
/// </summary>
public sealed class SlotProblem
{
    private const int LeftOut = -1;

    private readonly int[] _stations;
    private readonly double[] _powersDbm;
    private readonly double[] _marginsDb;
    private readonly MeasuredLink?[] _measured;
    private readonly Jagged<int> _devicesByStation;
    private readonly Jagged<Link> _linksByDevice;
    private readonly Jagged<Link> _linksByStation;
    private readonly Jagged<Link> _faintLinksByStation;

    public SlotProblem(GainTable table, SlotParameters parameters)
    {
        Parameters = parameters;
        ArrivalPower = parameters.ArrivalPower();
        StationIds = table.StationIds;
        var control = new PowerControl(table, parameters, ArrivalPower);
        var served = new List<Gain>(table.DeviceIds.Count);
        var unreached = new List<UnreachedDevice>();
        var numbers = new int[table.DeviceIds.Count];
        for (int device = 0; device < numbers.Length; device++)
        {
            numbers[device] = LeftOut;
            if (control.ServingGain(device) is not { } serving)
            {
                unreached.Add(new UnreachedDevice(table.DeviceIds[device], null, null));
            }
            else if (!control.Reaches(serving))
            {
                string stationId = StationIds[serving.Station];
                unreached.Add(new UnreachedDevice(table.DeviceIds[device], stationId, control.PowerDbm(serving)));
            }
            else
            {
                numbers[device] = served.Count;
                served.Add(serving);
            }
        }

        OutOfReach = unreached;
        DeviceIds = served.ConvertAll(gain => table.DeviceIds[gain.Device]);
        _stations = [.. served.ConvertAll(gain => gain.Station)];
        _powersDbm = [.. served.ConvertAll(control.PowerDbm)];
        _marginsDb = [.. served.ConvertAll(control.MarginDb)];
        _measured = [.. served.ConvertAll(gain => gain.Measured(parameters))];
        _devicesByStation = Jagged.Group<int>(StationCount, [.. Enumerable.Range(0, DeviceCount)], StationOf);
        for (int station = 0; station < StationCount; station++)
        {
            LargestCell = Math.Max(LargestCell, DevicesOf(station).Length);
        }

        (List<Link> measurable, List<Link> faint) = FindLinks(table, numbers, served);
        _linksByDevice = StrongestFirst(DeviceCount, measurable, link => link.Device);
        _linksByStation = StrongestFirst(StationCount, measurable, link => link.Station);
        _faintLinksByStation = StrongestFirst(StationCount, faint, link => link.Station);
    }

    public SlotParameters Parameters { get; }

    /// <summary>The power with which a device arrives at its own station, before its <see cref="MarginDb"/>.</summary>
    public double ArrivalPower { get; }

    public IReadOnlyList<string> DeviceIds { get; }

    public IReadOnlyList<string> StationIds { get; }

    public IReadOnlyList<UnreachedDevice> OutOfReach { get; }

    public int DeviceCount => _stations.Length;

    public int StationCount => StationIds.Count;

    /// <summary>The most devices on one station. It is the paper's lower bound on the number of slots.</summary>
    public int LargestCell { get; }

    public int StationOf(int device) => _stations[device];

    public double PowerDbm(int device) => _powersDbm[device];

    /// <summary>How much louder than <see cref="ArrivalPower"/> the device arrives.</summary>
    public double MarginDb(int device) => _marginsDb[device];

    /// <summary>The link to its own station. Null if that gain is given as exact.</summary>
    public MeasuredLink? MeasuredLinkOf(int device) => _measured[device];

    /// <summary>Those of which even their own station misses frames.</summary>
    public IEnumerable<int> LossyDevices() =>
        Enumerable.Range(0, DeviceCount).Where(device => _measured[device] is { IsLossy: true });

    /// <summary>The devices that a station serves, in order.</summary>
    public ReadOnlySpan<int> DevicesOf(int station) => _devicesByStation[station];

    /// <summary>Where the device is measurable, strongest first, apart from its own and those that serve nobody.</summary>
    public ReadOnlySpan<Link> LinksFrom(int device) => _linksByDevice[device];

    /// <summary>The other stations' devices that are measurable at a station, strongest first.</summary>
    public ReadOnlySpan<Link> LinksTo(int station) => _linksByStation[station];

    /// <summary>Those with a known gain that arrive under the sensitivity. Scoring counts them; schedulers do not.</summary>
    public ReadOnlySpan<Link> FaintLinksTo(int station) => _faintLinksByStation[station];

    private static Jagged<Link> StrongestFirst(int rowCount, List<Link> links, Func<Link, int> rowOf) =>
        Jagged.Group(rowCount, CollectionsMarshal.AsSpan(links), rowOf, Link.CompareStrongestFirst);

    private (List<Link> Measurable, List<Link> Faint) FindLinks(GainTable table, int[] numbers, List<Gain> served)
    {
        var measurable = new List<Link>(table.Gains.Length);
        var faint = new List<Link>();
        var rooms = new double[StationCount];
        Array.Fill(rooms, double.PositiveInfinity);
        for (int device = 0; device < DeviceCount; device++)
        {
            rooms[_stations[device]] = Math.Min(rooms[_stations[device]], SlotMargins.RoomOf(this, device));
        }

        foreach (Gain gain in table.Gains)
        {
            int device = numbers[gain.Device];
            if (device != LeftOut && gain.Station != _stations[device] && !DevicesOf(gain.Station).IsEmpty)
            {
                double power =
                    ArrivalPower * Decibels.ToLinear(gain.InterferingDb - served[device].Db + _marginsDb[device]);
                List<Link> links = power >= Parameters.Sensitivity ? measurable : faint;
                links.Add(Link.Of(device, gain.Station, power, rooms[gain.Station]));
            }
        }

        return (measurable, faint);
    }
}
