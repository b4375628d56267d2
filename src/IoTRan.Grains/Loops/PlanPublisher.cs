using IoTRan.Control.Loops;
using IoTRan.Grains.Storage;
using IoTRan.Radio;

namespace IoTRan.Grains.Loops;

/// <summary>One stream's subscription, as the host keeps it.</summary>
internal sealed class Subscriber(Subscription subscription, IPlanObserver observer)
{
    public Subscription Subscription => subscription;

    public IPlanObserver Observer => observer;

    public long HeardAtMs { get; set; }

    public bool IsDelivering { get; set; }

    public bool IsSettled => !IsDelivering && subscription.IsSettled;
}

/// <summary>
/// Pushes a loop's orders to the streams that have subscribed, one delivery to each at a time, so a slow stream gets
/// only the newest. Nothing is retried here: a stream whose delivery fails is dropped, and subscribes again.
/// </summary>
internal sealed class PlanPublisher(LoopKey key, PlanLoop loop, LoopStore store, TimeProvider time)
{
    // Streams with anything at stake call every second.
    private const int LongestSilenceMs = 5000;

    private readonly Dictionary<Guid, Subscriber> _subscribers = [];

    public bool IsEmpty => _subscribers.Count == 0;

    public bool IsDelivering => _subscribers.Values.Any(subscriber => subscriber.IsDelivering);

    /// <summary>Null if the batch belongs to a subscription that is not here.</summary>
    public Subscriber? Renew(LoopBatch batch, IPlanObserver observer)
    {
        if (batch.IsFirst)
        {
            _subscribers[batch.Subscription] = new Subscriber(new Subscription(loop), observer);
        }

        if (!_subscribers.TryGetValue(batch.Subscription, out Subscriber? subscriber))
        {
            return null;
        }

        subscriber.HeardAtMs = time.MonotonicMs;
        foreach ((string receiver, long toldVersion) in batch.Receivers)
        {
            subscriber.Subscription.Follow(receiver, toldVersion);
        }

        return subscriber;
    }

    public void Publish()
    {
        long oldestMs = time.MonotonicMs - LongestSilenceMs;
        foreach ((Guid id, Subscriber subscriber) in _subscribers)
        {
            if (subscriber.HeardAtMs < oldestMs)
            {
                _subscribers.Remove(id);
            }
            else if (subscriber is { IsDelivering: false, Subscription.IsBehind: true })
            {
                DeliverAsync(id, subscriber).Ignore();
            }
        }
    }

    private async Task DeliverAsync(Guid id, Subscriber subscriber)
    {
        subscriber.IsDelivering = true;
        try
        {
            while (subscriber.Subscription.IsBehind)
            {
                (PlanOrder[] orders, Action noteDelivered) = subscriber.Subscription.OrdersDue();
                if (orders.Length > 0 && !await TrySendAsync(subscriber, new LoopDelivery(key.ToString(), id, orders)))
                {
                    _subscribers.Remove(id);
                    return;
                }

                noteDelivered();
            }
        }
        finally
        {
            subscriber.IsDelivering = false;
        }
    }

    /// <exception cref="IOException">
    /// The term cannot be confirmed. The stream's next call brings another try.
    /// </exception>
    private async Task<bool> TrySendAsync(Subscriber subscriber, LoopDelivery delivery)
    {
        // After a pause, a successor may have sent a later plan.
        await store.ConfirmAsync();
        Task<bool> sending = subscriber.Observer.Deliver(delivery);
        await sending.Quietly();
        return sending.IsCompletedSuccessfully && await sending;
    }
}
