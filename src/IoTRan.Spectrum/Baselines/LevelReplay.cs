using IoTRan.Spectrum.Sensing;

namespace IoTRan.Spectrum.Baselines;

/// <summary>Judges a recording by its mean levels. Its rounds have no times, so nothing goes stale.</summary>
public static class LevelReplay
{
    /// <summary>A station's own verdicts, and where it does not measure, its neighbours' levels.</summary>
    public static Occupancy WithInference(SensingProblem problem, CancellationToken cancellation)
    {
        LevelEstimator[] sensors = Play(problem.Recording, problem.ThresholdDbm, cancellation);
        MeasuredLevels[] levels = Array.ConvertAll(sensors, sensor => sensor.Snapshot());
        return Occupancy.Of(sensors.Length, Measured(sensors).Concat(problem.Neighbours().SelectMany(Inferred)));

        IEnumerable<(int, int, bool)> Inferred((int Station, double DistanceM)[] neighbours, int station)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] inferredDbm = MeasuredLevels.InferDbm(
                problem.Recording.Channels, neighbours.Select(each => (each.DistanceM, levels[each.Station])));
            return from channel in Enumerable.Range(0, inferredDbm.Length)
                   where !sensors[station].IsMeasured(channel) && !double.IsNaN(inferredDbm[channel])
                   let headroomDb = (float)(problem.ThresholdDbm - inferredDbm[channel])
                   select (station, channel, headroomDb >= MeasuredLevels.InferredFreeHeadroomDb);
        }
    }

    /// <summary>Station k measures band (k + round) mod L, and goes by its own levels alone.</summary>
    public static Occupancy Rotating(SensingProblem problem, CancellationToken cancellation)
    {
        Recording heard =
            problem.Recording.Narrowed(problem.ChannelsPerBand, (station, round) => (station + round) % problem.Bands);
        return Occupancy.Of(heard.Stations, Measured(Play(heard, problem.ThresholdDbm, cancellation)));
    }

    /// <summary>Each station's levels after the last round.</summary>
    public static LevelEstimator[] Play(Recording recording, double thresholdDbm, CancellationToken cancellation)
    {
        LevelEstimator[] sensors =
        [
            .. Enumerable.Range(0, recording.Stations)
                .Select(_ => new LevelEstimator(recording.Channels, thresholdDbm, staleAfterMs: int.MaxValue)),
        ];
        foreach (EnergySample sample in recording.Samples)
        {
            cancellation.ThrowIfCancellationRequested();
            sensors[sample.Station].AddRound(sample.Channel, sample.Dbm);
        }

        return sensors;
    }

    private static IEnumerable<(int Station, int Channel, bool IsFree)> Measured(LevelEstimator[] sensors) =>
        sensors.SelectMany((sensor, station) => sensor.Snapshot().Channels
            .Select(channel => (station, channel, sensor.HeadroomDb(channel) >= LevelEstimator.FreeHeadroomDb)));
}
