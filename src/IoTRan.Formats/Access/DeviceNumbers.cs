using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Numbers devices as files name them, so that a long file keeps each id once.</summary>
public sealed class DeviceNumbers
{
    private readonly OrderedDictionary<string, int> _numbers = [];

    public int Count => _numbers.Count;

    public IReadOnlyList<string> InFileOrder => _numbers.Keys;

    public int Add(string id) => _numbers.TryAdd(id, _numbers.Count, out int number) ? _numbers.Count - 1 : number;

    /// <summary>The one copy of the id that is kept.</summary>
    public string Kept(string id) => _numbers.GetAt(Add(id)).Key;

    /// <summary>The ids in their usual order, and by each device's number its place in that order.</summary>
    public (string[] Ids, int[] PlaceOf) Sorted()
    {
        string[] ids = Ids.Sorted(_numbers.Keys);
        var placeOf = new int[ids.Length];
        foreach ((int place, string id) in ids.Index())
        {
            placeOf[_numbers[id]] = place;
        }

        return (ids, placeOf);
    }
}
