using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace IoTRan.Studies;

/// <summary>Repeats a study. Each run has its own seed and place, so the result is the same on any number of cores.</summary>
public static class StudyRunner
{
    /// <param name="study">What is run.</param>
    /// <param name="whole">The size, and the seed from which the runs get theirs.</param>
    /// <param name="onRunsDone">Is told how many runs have ended, from any thread.</param>
    public static Point[] Run(Study study, StudyRun whole, Action<int>? onRunsDone = null)
    {
        Point[] points = Point.Summarise(Repeat(study, whole, onRunsDone).SelectMany(run => run.Measured));
        return Array.ConvertAll(points, point => point with { ShowsInterval = study.ShowsIntervals });
    }

    /// <summary>Likewise, but gives what each run measured.</summary>
    public static (int Seed, Measurement[] Measured)[] Repeat(Study study, StudyRun whole, Action<int>? onRunsDone)
    {
        int[] seeds = study.SeedsOf(whole);
        var measured = new Measurement[seeds.Length][];
        int done = 0;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(whole.Cancellation);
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
                StudyRun one = whole with { Seed = run.Item, Cancellation = stop.Token };
                try
                {
                    measured[run.Index] = [.. RunOnce(study, one)];
                }
                catch
                {
                    // The failure would otherwise be told only when the runs under way have ended.
                    stop.Cancel();
                    throw;
                }

                onRunsDone?.Invoke(Interlocked.Increment(ref done));
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions.MinBy(each => each is OperationCanceledException)!);
        }

        return [.. seeds.Zip(measured)];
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
