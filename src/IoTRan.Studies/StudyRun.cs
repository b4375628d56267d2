namespace IoTRan.Studies;

public enum StudySize
{
    /// <summary>For tests.</summary>
    Tiny,
    Quick,
    Full,
}

/// <summary>A setting that depends on the size of the study.</summary>
public sealed record Sized<T>(T Tiny, T Quick, T Full)
{
    public T At(StudySize size) => size switch
    {
        StudySize.Tiny => Tiny,
        StudySize.Quick => Quick,
        _ => Full,
    };
}

/// <summary>One repetition of a study.</summary>
public sealed record StudyRun(StudySize Size, int Seed, CancellationToken Cancellation)
{
    /// <summary>Problems are sized to end long before this, so that no result depends on the machine's speed.</summary>
    public static TimeSpan SolverLimit { get; } = TimeSpan.FromMinutes(5);

    /// <summary>In place of the size's.</summary>
    public int? Stations { get; init; }

    /// <summary>Likewise.</summary>
    public int? Runs { get; init; }

    public int StationsOf(Study study) => Stations ?? Pick(study.UsualStations!);

    public int RunsOf(Study study) => Runs ?? Pick(study.Runs);

    public T Pick<T>(Sized<T> setting) => setting.At(Size);
}
