using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Fusion;

namespace IoTRan.Studies.Spectrum;

/// <summary>How often a rule said busy, among the samples that it is scored on.</summary>
public readonly record struct BusyCount(int Busy, int Of);

/// <summary>One way to reach a verdict, scored.</summary>
/// <param name="Detected">With a transmitter on. A sample on which the rule has no verdict is a miss.</param>
/// <param name="FalseAlarmsHeldOut">
/// On the silence that set the thresholds, each quarter judged by the other three.
/// </param>
/// <param name="FalseAlarmsOther">On all other silence.</param>
public sealed record RuleScore(BusyCount Detected, BusyCount FalseAlarmsHeldOut, BusyCount FalseAlarmsOther);

/// <summary>Thresholds learned from silence, and the receivers' ballots on everything else.</summary>
public sealed class FusionTrial
{
    private const int LeastNoiseSamples = 4;

    private readonly Ballot[] _heldOut;
    private readonly Ballot[] _otherSilence;

    /// <param name="judged">The samples to give verdicts on.</param>
    /// <param name="noise">Holds silence.</param>
    /// <param name="day">Of the silence to learn from. Null takes the days of the judged samples, or failing those all.</param>
    /// <param name="chosen">The receivers. If none are given, those that stay put and have a reading in all that silence.</param>
    /// <param name="marginDb">Added to each threshold.</param>
    /// <param name="cancellation">Stops it.</param>
    public FusionTrial(
        SensingLog judged, SensingLog noise, DateOnly? day, IdPatterns chosen, double marginDb, CancellationToken cancellation)
    {
        SensedSample[] silence =
            [.. noise.Samples.Where(sample => sample.Transmitters is null or 0).OrderBy(sample => sample.Time)];
        Learned = ChooseSilence(silence, judged, noise.Name, day);
        Receivers = ChooseReceivers(judged, noise, Learned, chosen);

        Snapshot[] Snapshots(IEnumerable<SensedSample> samples) => [.. samples.Select(ToSnapshot)];

        Samples = judged.Samples;
        Thresholds = new NoiseThresholds(Receivers.Length, Snapshots(Learned), marginDb);
        Ballots = Thresholds.Judge(Snapshots(Samples), cancellation);
        _heldOut = Thresholds.JudgeHeldOut(cancellation);

        // The two files may be one, or overlap, and a sample that set a threshold must not vouch for it.
        IEnumerable<SensedSample> others =
            silence.Concat(Samples.Where(sample => sample.Transmitters == 0)).DistinctBy(Key).ExceptBy(Learned.Select(Key), Key);
        _otherSilence = Thresholds.Judge(Snapshots(others), cancellation);
    }

    public string[] Receivers { get; }

    /// <summary>The silence that set the thresholds.</summary>
    public SensedSample[] Learned { get; }

    public NoiseThresholds Thresholds { get; }

    public IReadOnlyList<SensedSample> Samples { get; }

    /// <summary>By sample.</summary>
    public Ballot[] Ballots { get; }

    /// <summary>Silence on which the rule has no verdict is left out, since it would flatter the rule.</summary>
    public RuleScore Score(Func<Ballot, bool?> isBusy)
    {
        BusyCount Alarms(Ballot[] silence) =>
            new(silence.Count(each => isBusy(each) == true), silence.Count(each => isBusy(each) is not null));

        Ballot[] busy = [.. Ballots.Where((_, sample) => Samples[sample].Transmitters > 0)];
        return new RuleScore(Alarms(busy) with { Of = busy.Length }, Alarms(_heldOut), Alarms(_otherSilence));
    }

    private static (string, double) Key(SensedSample sample) => (sample.Id, sample.LevelsDb.Values.Order().Sum());

    private static DateOnly? DayOf(SensedSample sample) => sample.Time is { } time ? DateOnly.FromDateTime(time) : null;

    // An uncalibrated receiver's floor drifts from day to day.
    private static SensedSample[] ChooseSilence(SensedSample[] silence, SensingLog judged, string name, DateOnly? day)
    {
        HashSet<DateOnly?> days = day is null ? [.. judged.Samples.Select(DayOf)] : [day];
        SensedSample[] thatDay = Array.FindAll(silence, sample => days.Contains(DayOf(sample)));
        SensedSample[] chosen = day is null && thatDay.Length < LeastNoiseSamples ? silence : thatDay;
        return chosen.Length >= LeastNoiseSamples ? chosen : throw new BadInputException(
            $"{name}: {chosen.Length} sample{(chosen.Length == 1 ? "" : "s")} without a transmitter"
            + $"{(day is null ? "" : " on --noise-day")}. "
            + $"Give at least {LeastNoiseSamples}.");
    }

    private static string[] ChooseReceivers(SensingLog judged, SensingLog noise, SensedSample[] silence, IdPatterns chosen)
    {
        bool IsChosen(string receiver) =>
            chosen.Match(receiver) && silence.Any(sample => sample.LevelsDb.ContainsKey(receiver));
        bool IsSteady(string receiver) => !noise.Moving.Contains(receiver) && !judged.Moving.Contains(receiver)
            && silence.All(sample => sample.LevelsDb.ContainsKey(receiver));

        IEnumerable<string> inBoth = noise.Receivers.Intersect(judged.Receivers);
        string[] receivers = Ids.Sorted(chosen.IsGiven ? inBoth.Where(IsChosen) : inBoth.Where(IsSteady));
        if (receivers.Length == 0)
        {
            throw new BadInputException(chosen.IsGiven
                ? $"--only-stations: none of these has readings both in {judged.Name} and in the silence of {noise.Name}."
                : $"{noise.Name}: no receiver of {judged.Name} stays put and is in all {silence.Length} silent samples. "
                    + "Give --noise-day, or name the receivers with --only-stations.");
        }

        return receivers;
    }

    private Snapshot ToSnapshot(SensedSample sample) =>
        new(Array.ConvertAll(Receivers, id => sample.LevelsDb.TryGetValue(id, out double levelDb) ? levelDb : (double?)null));
}
