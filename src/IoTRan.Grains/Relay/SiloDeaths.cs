namespace IoTRan.Grains.Relay;

/// <summary>
/// Ends calls that a dead silo would keep waiting. Orleans fails those that are addressed to it when it is evicted. But
/// one that is made just after, or was passed on to it, waits for its whole time limit, which is half a permit.
/// </summary>
public sealed class SiloDeaths : ISiloStatusListener
{
    private readonly ISiloStatusOracle _silos;
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SiloDeaths(ISiloStatusOracle silos)
    {
        _silos = silos;
        silos.SubscribeToSiloStatusEvents(this);
    }

    public bool IsDead(SiloAddress silo) => _silos.IsDeadSilo(silo);

    /// <param name="silo">Null if the call finds its own way.</param>
    /// <param name="call">Is not made if that silo is dead.</param>
    /// <exception cref="SiloUnavailableException">Any silo has died meanwhile. The call may still arrive.</exception>
    public async Task<T> CallAsync<T>(SiloAddress? silo, Func<Task<T>> call)
    {
        // Before the check, so that no death falls between the two.
        Task death = Volatile.Read(ref _next).Task;
        if (silo is null || !IsDead(silo))
        {
            Task<T> calling = call();
            if (await Task.WhenAny(calling, death) == calling)
            {
                return await calling;
            }

            calling.Ignore();
        }

        throw new SiloUnavailableException("A silo has died.");
    }

    public void SiloStatusChangeNotification(SiloAddress updatedSilo, SiloStatus status)
    {
        if (status == SiloStatus.Dead)
        {
            Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }
    }
}
