using IoTRan.Radio;

namespace IoTRan.Studies;

/// <summary>An experiment. It says what one run measures, and <see cref="StudyRunner"/> repeats that from other seeds.</summary>
public abstract class Study
{
    /// <summary>Starts with its problem, such as "uplink-server".</summary>
    public abstract string Name { get; }

    /// <summary>One line on what it reruns.</summary>
    public abstract string Summary { get; }

    public abstract Sized<int> Runs { get; }

    /// <summary>Null unless the user may choose how many stations there are.</summary>
    public virtual Sized<int>? UsualStations => null;

    /// <summary>Its spread is the 95% confidence interval of the mean, and not the runs' deviation.</summary>
    public virtual bool ShowsIntervals => false;

    /// <summary>For runs that read a clock or fill the machine, and so would disturb one another.</summary>
    public virtual bool RunsAlone => false;

    /// <summary>One for each run.</summary>
    public virtual int[] SeedsOf(StudyRun whole)
    {
        Random random = Seeds.Stream(whole.Seed);
        return [.. Enumerable.Range(0, whole.RunsOf(this)).Select(_ => random.Next())];
    }

    /// <summary>Runs may overlap, so keep no state between them, and draw all randomness from the run's seed.</summary>
    public abstract IEnumerable<Measurement> Measure(StudyRun run);

    /// <summary>Is asked once, with the seed of the whole study.</summary>
    public virtual IEnumerable<Picture> Pictures(StudyRun run) => [];

    public virtual IEnumerable<Headline> Headlines(Point[] points) => [];
}

/// <summary>A figure that scripts can read by name, with a point for each series or category.</summary>
public sealed record Headline(string Name, IEnumerable<Point> Points);
