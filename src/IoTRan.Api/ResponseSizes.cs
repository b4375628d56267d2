namespace IoTRan.Api;

/// <summary>Keeps an answer under the 4 MB that gRPC clients take by default.</summary>
public static class ResponseSizes
{
    public const int LargestPageBytes = 3 << 20;

    /// <summary>The first items that fit on a page, and at least one.</summary>
    public static IEnumerable<T> OnOnePage<T>(this IEnumerable<T> items, Func<T, int> bytesOf)
    {
        long bytes = 0;
        return items.TakeWhile((item, place) => (bytes += bytesOf(item)) <= LargestPageBytes || place == 0);
    }
}
