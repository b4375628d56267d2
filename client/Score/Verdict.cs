using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Score;

/// <summary>Counts all of a plan's violations, and keeps the first few of each kind.</summary>
internal sealed class Verdict
{
    private const int MostKeptOfAKind = 20;

    private readonly OrderedDictionary<string, long> _counts = [];
    private readonly List<Violation> _kept = [];

    public Verdict(Judgement judgement, bool ignoresUnknown)
    {
        Mismatches = [.. judgement.Matcher.Missing, .. judgement.Matcher.Violations];
        HashSet<string?> missing = [.. IdsOf(IdMatcher.MissingKind)];
        bool IsAllowed(Violation each) =>
            (each.Kind == IdMatcher.MissingKind && judgement.MayOmit)
            || (each.Kind == IdMatcher.UnknownKind && ignoresUnknown);

        Allowed = Array.FindAll(Mismatches, IsAllowed);

        // The checker would name a missing id again, for having nothing.
        IEnumerable<Violation> ofRules = judgement.Violations.Where(each => !missing.Contains(each.Id));
        foreach (Violation each in Mismatches.Where(each => !IsAllowed(each)).Concat(ofRules))
        {
            _counts[each.Kind] = _counts.GetValueOrDefault(each.Kind) + 1;
            if (_counts[each.Kind] <= MostKeptOfAKind)
            {
                _kept.Add(each);
            }
        }
    }

    public bool IsValid => _counts.Count == 0;

    public IReadOnlyDictionary<string, long> Counts => _counts;

    public IReadOnlyList<Violation> Kept => _kept;

    /// <summary>Missing and unknown ids that do not make this plan invalid.</summary>
    public Violation[] Allowed { get; }

    private Violation[] Mismatches { get; }

    public IEnumerable<string?> IdsOf(string kind) => Mismatches.Where(each => each.Kind == kind).Select(each => each.Id);

    /// <summary>Such as "3 violations (2 clash, 1 missing)".</summary>
    public string Tally() => $"{Words.Count(_counts.Values.Sum(), "violation")} "
        + $"({string.Join(", ", _counts.Select(kind => $"{kind.Value} {kind.Key}"))})";
}
