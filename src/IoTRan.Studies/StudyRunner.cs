using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using IoTRan.Radio;

namespace IoTRan.Studies;

/// <summary>Repeats a study. Each run has its own seed and place, so the result is the same on any number of cores.</summary>
public static class StudyRunner
{
    /// <param name="study">What is run.</param>
    /// <param name="whole">The size, and the seed from which the runs get theirs.</param>
    /// <param name="onRunsDone">Is told how many runs have ended, from any thread.</param>
    public static Point[] Run(Study study, StudyRun whole, Action<int>? onRunsDone = null)
    {
        Random random = Seeds.Stream(whole.Seed);
        int[] seeds = [.. Enumerable.Range(0, whole.RunsOf(study)).Select(_ => random.Next())];
        var measured = new Measurement[seeds.Length][];
        int done = 0;
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = study.RunsAlone ? 1 : Environment.ProcessorCount,
            CancellationToken = whole.Cancellation,
        };
        try
        {
            // Runs are few and long, so each thread takes one at a time.
            Parallel.ForEach(Partitioner.Create(seeds.Index(), EnumerablePartitionerOptions.NoBuffering), options, run =>
            {
                measured[run.Index] = [.. RunOnce(study, whole with { Seed = run.Item })];
                onRunsDone?.Invoke(Interlocked.Increment(ref done));
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        Point[] points = Point.Summarise(measured.SelectMany(run => run));
        return Array.ConvertAll(points, point => point with { ShowsInterval = study.ShowsIntervals });
    }

    private static IEnumerable<Measurement> RunOnce(Study study, StudyRun run)
    {
        HashSet<Place> seen = [];
        foreach (Measurement measurement in study.Measure(run))
        {
            run.Cancellation.ThrowIfCancellationRequested();

            // It would pass for another run.
            yield return seen.Add(measurement.Place)
                ? measurement
                : throw new InvalidOperationException($"{study.Name} measured twice in one run at {measurement.Place}.");
        }
    }
}
