namespace IoTRan.Api;

/// <summary>Lets one thread at a time at the listener, and none once the listener has failed or the agent has stopped.</summary>
public sealed class ListenerGate(IRadioListener listener)
{
    private readonly Lock _lock = new();
    private readonly TaskCompletionSource _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _closed;

    /// <summary>Faults with what the listener threw, and otherwise never ends.</summary>
    public Task Failure => _failure.Task;

    /// <summary>False if the work was not done.</summary>
    public bool Run(Action<IRadioListener> work)
    {
        lock (_lock)
        {
            if (_closed)
            {
                return false;
            }

            try
            {
                work(listener);
                return true;
            }
            catch (Exception failure)
            {
                // Nobody knows what the radio is using now, so nothing more may be confirmed.
                _closed = true;
                _failure.SetException(failure);
                return false;
            }
        }
    }

    public void Fail(Exception failure) => Run(_ => throw failure);

    public void Notify(string notice) => Run(radios => radios.OnNotice(notice));

    /// <summary>Waits for a call under way, but not for ever: the listener may be stuck on a full pipe.</summary>
    public void Close(TimeSpan limit)
    {
        _closed = true;
        if (_lock.TryEnter(limit))
        {
            _lock.Exit();
        }
    }
}
