using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>The records that were left out for one reason.</summary>
/// <param name="Reason">A few words that many records can share.</param>
/// <param name="Count">Of records.</param>
/// <param name="First">The first one's place and fault, in full.</param>
public sealed record SkipGroup(string Reason, long Count, string First);

/// <summary>Counts the records that were left out, by reason, in the order in which the reasons first came up.</summary>
public sealed class SkipTally
{
    private readonly OrderedDictionary<string, SkipGroup> _groups = [];

    public long Count { get; private set; }

    public IReadOnlyList<SkipGroup> Groups => _groups.Values;

    /// <summary>Such as "3 repeated, 1 bad time".</summary>
    public string Summary => string.Join(", ", Groups.Select(group => $"{group.Count} {group.Reason}"));

    /// <summary>The refusal of an input of which no record, called <paramref name="noun"/>, was used.</summary>
    public BadInputException NothingUsed(string name, string noun) => new(Groups is [var first, ..]
        ? $"{first.First}\n{name}: no {noun} can be used. Skipped: {Summary}."
        : $"{name}: no {noun} is in it. Check the file.");

    /// <param name="reason">The same for all records of its kind, so with no value or line number in it.</param>
    /// <param name="message">Names the file, the line and the fault.</param>
    /// <param name="count">Of records.</param>
    public void Add(string reason, string message, long count = 1)
    {
        Count += count;
        _groups[reason] = _groups.TryGetValue(reason, out SkipGroup? group)
            ? group with { Count = group.Count + count }
            : new SkipGroup(reason, count, message);
    }
}
