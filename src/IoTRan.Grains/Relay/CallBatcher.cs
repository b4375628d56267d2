namespace IoTRan.Grains.Relay;

/// <summary>
/// One call is under way for each destination, and what gathers meanwhile goes in the next. A call costs many times what
/// one more item in it does, so the busier the silos are, the less each item costs.
/// </summary>
/// <param name="call">Delivers a batch. If it fails, the batch is let go.</param>
/// <param name="mostWaiting">For one destination.</param>
/// <param name="pause">After each call, so that more gathers.</param>
internal sealed class CallBatcher<TDestination, TItem>(
    Func<TDestination, List<TItem>, Task> call, int mostWaiting, TimeSpan pause = default)
    where TDestination : notnull
{
    private readonly Lock _gate = new();

    // A destination is listed for as long as it is being called.
    private readonly Dictionary<TDestination, List<TItem>> _waiting = [];

    public int Waiting
    {
        get
        {
            lock (_gate)
            {
                return _waiting.Values.Sum(items => items.Count);
            }
        }
    }

    /// <summary>False if too much waits already.</summary>
    public bool TryAdd(TDestination destination, TItem item)
    {
        lock (_gate)
        {
            if (_waiting.TryGetValue(destination, out List<TItem>? items))
            {
                bool hasRoom = items.Count < mostWaiting;
                if (hasRoom)
                {
                    items.Add(item);
                }

                return hasRoom;
            }

            _waiting[destination] = [item];
        }

        // At the back of the pool's queue, behind the work that is about to add more.
        ThreadPool.UnsafeQueueUserWorkItem(each => _ = CallUntilEmptyAsync(each), destination, preferLocal: false);
        return true;
    }

    private async Task CallUntilEmptyAsync(TDestination destination)
    {
        while (Take(destination) is { } batch)
        {
            await CallAsync(destination, batch).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(pause).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
    }

    // A call that throws at once must not end the loop either.
    private async Task CallAsync(TDestination destination, List<TItem> batch) =>
        await call(destination, batch).ConfigureAwait(false);

    private List<TItem>? Take(TDestination destination)
    {
        lock (_gate)
        {
            _waiting.Remove(destination, out List<TItem>? batch);
            if (batch!.Count == 0)
            {
                return null;
            }

            _waiting[destination] = [];
            return batch;
        }
    }
}
