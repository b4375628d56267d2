namespace IoTRan.Radio;

/// <summary>Checks one argument of a public method. Each message names the value, and says what to give.</summary>
public sealed class Require(string parameter)
{
    public ArgumentException Fault(string message) => new(message, parameter);

    public void That(bool holds, string message)
    {
        if (!holds)
        {
            throw Fault(message);
        }
    }

    /// <summary>Blames this argument if the work meets one of the planners' own rules or limits.</summary>
    public T Accepted<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BadInputException refusal)
        {
            throw Fault(refusal.Message);
        }
    }

    /// <summary>Null is within any range, and NaN within none.</summary>
    public void Within(double? value, double least, double most, string what)
    {
        if (value is { } given && !(given >= least && given <= most))
        {
            throw new ArgumentOutOfRangeException(parameter, $"{what} is {given}. Give a number from {least} to {most}.");
        }
    }

    public void Channels(IEnumerable<int> channels, StandardBand band, string what)
    {
        foreach (int channel in channels.Where(channel => !band.Channels.Contains(channel)))
        {
            throw Fault($"{what} is {channel}. Give one of {band.Name}: {band.ChannelsInWords}.");
        }
    }

    public void Id(string? id, string kind)
    {
        if (string.IsNullOrEmpty(id))
        {
            throw Fault($"One {kind} has no id. Give each a name that is not empty.");
        }
    }

    /// <summary>Each id's place in the list. None may be empty, or come twice.</summary>
    public Dictionary<string, int> Places(IEnumerable<string?> ids, string kind)
    {
        Dictionary<string, int> places = [];
        foreach (string? id in ids)
        {
            Id(id, kind);
            That(places.TryAdd(id!, places.Count), $"The {kind} \"{id}\" is listed twice. Give it once.");
        }

        return places;
    }
}
