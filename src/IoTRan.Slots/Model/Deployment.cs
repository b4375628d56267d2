using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Slots.Model;

/// <summary>Where stations and devices stand, in metres on a plane.</summary>
public sealed record Deployment(IReadOnlyList<Site> Stations, IReadOnlyList<Site> Devices)
{
    // As in a file of gains, so that a tie between two stations is not left to the last bit.
    private const int GainDecimals = 6;

    /// <summary>The gains that the stations can measure once every device has set its power.</summary>
    public GainTable Measure(SlotParameters parameters) => GainTable.Of(MeasurablePairs(parameters));

    public IEnumerable<(string Device, string Station, double GainDb)> MeasurablePairs(SlotParameters parameters)
    {
        LogDistancePath path = parameters.Path;
        double rangeDb = Math.Max(0, Decibels.FromLinear(parameters.ArrivalPower() / parameters.Sensitivity));
        Site[] stations = [.. Stations.OrderBy(station => station.X)];
        double[] eastings = Array.ConvertAll(stations, station => station.X);
        var near = new List<(Site Station, double DistanceM)>();
        foreach (Site device in Devices)
        {
            // Outwards from the device's easting, until no station further out can be in range.
            near.Clear();
            double nearestM = double.PositiveInfinity;
            double rangeM = double.PositiveInfinity;
            int found = Array.BinarySearch(eastings, device.X);
            int east = found < 0 ? ~found : found;
            int west = east - 1;
            while (west >= 0 || east < stations.Length)
            {
                bool goesWest = east == stations.Length || (west >= 0 && device.X - eastings[west] < eastings[east] - device.X);
                Site station = stations[goesWest ? west-- : east++];
                if (Math.Abs(station.X - device.X) > rangeM)
                {
                    break;
                }

                double distanceM = station.ToPosition().DistanceM(device.ToPosition());
                if (distanceM < nearestM)
                {
                    nearestM = distanceM;
                    rangeM = Math.Max(nearestM, path.DistanceAfterLossM(nearestM, rangeDb));
                }

                near.Add((station, distanceM));
            }

            foreach ((Site station, double distanceM) in near.Where(entry => entry.DistanceM <= rangeM))
            {
                yield return (device.Id, station.Id, Math.Round(path.GainDb(distanceM), GainDecimals));
            }
        }
    }
}
