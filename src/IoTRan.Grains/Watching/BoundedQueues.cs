namespace IoTRan.Grains.Watching;

internal static class BoundedQueues
{
    /// <summary>Drops the oldest item once there are more than the most.</summary>
    public static void Enqueue<T>(this Queue<T> queue, T item, int most)
    {
        queue.Enqueue(item);
        if (queue.Count > most)
        {
            queue.Dequeue();
        }
    }
}
