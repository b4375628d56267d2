using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Matches the ids in a plan to those of its input, and keeps what does not match.</summary>
/// <param name="noun">What the ids name, such as "station".</param>
/// <param name="ids">The input's.</param>
public sealed class IdMatcher(string noun, IReadOnlyList<string> ids)
{
    public const string MissingKind = "missing";
    public const string UnknownKind = "unknown";
    public const string RepeatedKind = "repeated";

    private readonly Dictionary<string, int> _numbers = ids.Index().ToDictionary(id => id.Item, id => id.Index);
    private readonly bool[] _isListed = new bool[ids.Count];
    private readonly List<Violation> _violations = [];
    private readonly HashSet<(string Kind, string Id)> _noted = [];

    public IReadOnlyList<string> Ids => ids;

    /// <summary>Unknown and repeated ids, and whatever else the reader has noted.</summary>
    public IReadOnlyList<Violation> Violations => _violations;

    public IEnumerable<Violation> Missing => ids.Where((_, number) => !_isListed[number])
        .Select(id => new Violation(MissingKind, id, $"{Named(id)} is not in the plan"));

    /// <summary>Takes off the apostrophe that our CSV puts before what a spreadsheet would run as a formula.</summary>
    public static bool Matches(string written, string id) => written == id || written == $"'{id}";

    /// <summary>Its place among the input's ids, or null if it is not one of them.</summary>
    public int? Find(string id)
    {
        if (_numbers.TryGetValue(id, out int number) || (id.StartsWith('\'') && _numbers.TryGetValue(id[1..], out number)))
        {
            _isListed[number] = true;
            return number;
        }

        Note(UnknownKind, id, "is not in the input");
        return null;
    }

    /// <summary>For a plan with one row for each id. Null also for an id that has had its row.</summary>
    public int? FindOnce(string id)
    {
        bool IsListed(string known) => _numbers.TryGetValue(known, out int number) && _isListed[number];

        if (IsListed(id) || (id.StartsWith('\'') && !_numbers.ContainsKey(id) && IsListed(id[1..])))
        {
            NoteRepeat(id);
            return null;
        }

        return Find(id);
    }

    /// <summary>For one that the plan need not list.</summary>
    public void AllowMissing(int number) => _isListed[number] = true;

    public void NoteRepeat(string id, string what = "is listed") => Note(RepeatedKind, id, $"{what} more than once");

    /// <summary>Only the first of each kind is kept for an id.</summary>
    public void Note(string kind, string id, string problem)
    {
        if (_noted.Add((kind, id)))
        {
            _violations.Add(new Violation(kind, id, $"{Named(id)} {problem}"));
        }
    }

    // Only the uplink's server has no id.
    private string Named(string id) => id.Length == 0 && _numbers.ContainsKey(id) ? "the server" : $"{noun} {UserText.Quote(id)}";
}
