using IoTRan.Api.V1;

namespace IoTRan.Adapters.Hosting;

/// <summary>One kind of system. It finds its networks, and the host does the rest.</summary>
public interface IAdapter
{
    /// <summary>Those found so far. None ever leaves the list.</summary>
    IReadOnlyList<IRealNetwork> Networks { get; }

    /// <summary>False while the way to all of them is down, which is then not held against any.</summary>
    bool IsConnected { get; }

    Task RunAsync(CancellationToken cancellation);
}

/// <summary>
/// A Zigbee or Thread network, in its system's own commands. Any call may throw <see cref="NotReadyException"/>, and is
/// then made again. No message may hold text of the system's own, since that may quote a key.
/// </summary>
public interface IRealNetwork
{
    string Station { get; }

    /// <summary>How long before a move its system announces it.</summary>
    TimeSpan Notice { get; }

    Task<int> ReadChannelAsync(CancellationToken cancellation);

    /// <summary>Null if it has no means to scan.</summary>
    Task<Energy?> ScanAsync(CancellationToken cancellation);

    Task<NetworkHealth> MeasureAsync(TimeSpan watch, CancellationToken cancellation);

    /// <summary>
    /// Returns once the network is up on the channel. It does only what the system's state shows to be missing, so a
    /// new adapter finishes a move that another began, and does not make it again.
    /// </summary>
    /// <exception cref="MoveFailedException">It will not get there.</exception>
    Task TuneAsync(Tuning tuning, CancellationToken cancellation);
}

/// <summary>One step's way to a channel, over all its tries.</summary>
public sealed class Tuning(int channel)
{
    public int Channel => channel;

    /// <summary>The system has taken the command that makes the move.</summary>
    public bool IsOrdered { get; set; }

    public bool MayBegin { get; set; } = true;

    public void RequireMayBegin()
    {
        if (!MayBegin)
        {
            throw new MoveFailedException("it could not begin in time");
        }
    }
}

/// <summary>A later try may work.</summary>
public sealed class NotReadyException(string message) : Exception(message);

public sealed class MoveFailedException(string message) : Exception(message);
