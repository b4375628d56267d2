using IoTRan.Radio;

namespace IoTRan.Spectrum.Assignment;

/// <summary>Judges an assignment: every station senses one of the bands, and the bands have even shares of them.</summary>
public static class AssignmentChecker
{
    public static IEnumerable<Violation> Violations(IReadOnlyList<int?> bandOf, int bands, IReadOnlyList<string> stationIds)
    {
        var sensors = new int[bands];
        foreach ((string id, int? band) in stationIds.Zip(bandOf))
        {
            if (band is null)
            {
                yield return new("no_band", id, $"station \"{id}\" has no band");
            }
            else if (band < 0 || band >= bands)
            {
                yield return new("out_of_range", id, $"station \"{id}\" has band {band}, and the bands are 0 to {bands - 1}");
            }
            else
            {
                sensors[band.Value]++;
            }
        }

        // A station with no band would leave some band short, which is no second fault.
        int unplaced = bandOf.Count - sensors.Sum();
        int[] quotas = BandQuotas.Even(bandOf.Count, bands);
        (int least, int most) = (quotas.Min(), quotas.Max());
        string due = least == most ? $"{least}" : $"{least} or {most}";
        foreach ((int band, int count) in sensors.Index().Where(band => band.Item + unplaced < least || band.Item > most))
        {
            yield return new("quota", null, $"band {band} is sensed by {count} of the stations, and its even share is {due}");
        }
    }
}
