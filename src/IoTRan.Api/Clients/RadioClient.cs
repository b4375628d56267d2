using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>
/// Speaks for any number of stations of one network. It connects and reconnects in the background, refuses old decisions,
/// withdraws those that expire, and confirms the rest. Reports are copied and queued, and one that the silo cannot use comes
/// back in <see cref="RadioCallbacks.OnRefusal"/>. It is safe to use from any thread.
/// </summary>
public sealed class RadioClient : IAsyncDisposable
{
    private readonly RadioAgent _agent;
    private readonly bool _obeysUplink;
    private readonly TaskCompletionSource _disposed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Starts to connect, and goes on trying for as long as it takes.</summary>
    /// <param name="network">The network's name. It need not exist yet.</param>
    /// <param name="callbacks">How the radios obey.</param>
    /// <param name="connection">Null is a silo on this machine that asks for no token.</param>
    /// <exception cref="ArgumentException">
    /// The name is empty, an address or the token is malformed, or the token would go in the clear.
    /// </exception>
    public RadioClient(string network, RadioCallbacks callbacks, ConnectionOptions? connection = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(network);
        ArgumentNullException.ThrowIfNull(callbacks);
        ArgumentNullException.ThrowIfNull(callbacks.OnChannels);
        _obeysUplink = callbacks.OnUplink is not null;
        _agent = new RadioAgent(ConnectionOptions.AddressesOf(connection), network, new RadioCallbacks.Listener(callbacks));
    }

    /// <summary>
    /// Faults with what a callback threw, or with a <see cref="ControllerException"/> if the silo never lets the client in.
    /// The radios must then stop, and reports throw the same. Otherwise it never ends.
    /// </summary>
    public Task Failure => _agent.ListenerFailure;

    /// <summary>Waits until a silo has the network, and gives its channels and how often to measure.</summary>
    /// <exception cref="ControllerException">The silo refuses the client.</exception>
    public async Task<Welcome> WaitForNetworkAsync(CancellationToken cancellationToken = default)
    {
        Task<Welcome> welcome = _agent.WaitForNetworkAsync(cancellationToken);
        Task first = await Task.WhenAny(welcome, Failure, _disposed.Task).ConfigureAwait(false);
        await first.ConfigureAwait(false);
        ThrowIfDisposed();
        return (await welcome.ConfigureAwait(false)).Clone();
    }

    /// <summary>What a station may use now. Empty once its decision has expired, which in a shared network is never.</summary>
    public IReadOnlyList<int> ChannelsOf(string station) => [.. _agent.ChannelsOf(station)];

    /// <summary>Reports one measurement. In an exclusive network, a station has channels only while these keep coming.</summary>
    /// <param name="station">The station's id.</param>
    /// <param name="firstChannel">The first of a run, which counts along the channels that there are.</param>
    /// <param name="dbm">The level of each, from -200 to 60. NaN means that the receiver overflowed, and counts as busy.</param>
    /// <param name="cancellationToken">Stops the wait for room in the queue.</param>
    public ValueTask ReportEnergyAsync(
        string station, int firstChannel, IEnumerable<float> dbm, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstChannel);
        ArgumentNullException.ThrowIfNull(dbm);
        return ReportAsync(
            station, new() { Energy = new() { FirstChannel = (uint)firstChannel, Dbm = { dbm } } }, cancellationToken);
    }

    /// <summary>Reports a scan with its peaks and busy shares, which a shared network uses.</summary>
    public ValueTask ReportScanAsync(string station, Energy scan, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(scan);
        return ReportAsync(station, new() { Energy = scan.Clone() }, cancellationToken);
    }

    /// <summary>In a shared network, says which channels a radio is on now. Report it first, and it may stay there.</summary>
    public ValueTask ReportUsingAsync(string station, IEnumerable<int> channels, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(channels);
        int[] inUse = [.. channels];
        foreach (int channel in inUse)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(channel, nameof(channels));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(channel, BandPlan.MostChannels, nameof(channels));
        }

        var numbers = ChannelSet.Of(inUse).Select(channel => (uint)channel);
        return ReportAsync(station, new() { Using = new() { Channels = { numbers } } }, cancellationToken);
    }

    /// <summary>In a shared network, lists all the other stations that a radio hears. It replaces the last list.</summary>
    public ValueTask ReportNeighboursAsync(
        string station, NeighbourLevels neighbours, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(neighbours);
        return ReportAsync(station, new() { Neighbours = neighbours.Clone() }, cancellationToken);
    }

    /// <summary>In a shared network, gives the share of time that a station and its devices send, from 0 to 1.</summary>
    public ValueTask ReportAirtimeAsync(string station, double share, CancellationToken cancellationToken = default) =>
        ReportAsync(station, new() { Airtime = share }, cancellationToken);

    /// <summary>In a shared network, counts a station's packets on one channel since its last count.</summary>
    public ValueTask ReportDeliveryAsync(string station, Delivery delivery, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(delivery);
        return ReportAsync(station, new() { Delivery = delivery.Clone() }, cancellationToken);
    }

    /// <summary>Says how many channels a station wants from now on.</summary>
    public ValueTask ReportDemandAsync(string station, int demand, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(demand);
        return ReportAsync(station, new() { Demand = (uint)demand }, cancellationToken);
    }

    /// <summary>Lists all the periodic devices that a station hears, for their time slots. It replaces the last list.</summary>
    public ValueTask ReportHeardAsync(string station, Heard heard, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(heard);
        return ReportAsync(station, new() { Heard = heard.Clone() }, cancellationToken);
    }

    /// <summary>Reports which event-driven devices were active in a window of slots, for their preambles.</summary>
    /// <remarks>It waits when the station's share of a 256 MB backlog is full. Other reports go on.</remarks>
    public ValueTask ReportActivityAsync(string station, Activity activity, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(activity);
        return ReportAsync(station, new() { Activity = activity.Clone() }, cancellationToken);
    }

    /// <summary>Reports the traffic at a node of the uplink, for its priorities and subcarriers.</summary>
    /// <exception cref="InvalidOperationException">There is no <see cref="RadioCallbacks.OnUplink"/> to obey them.</exception>
    public ValueTask ReportArrivalsAsync(Arrivals arrivals, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(arrivals);
        ThrowIfDisposed();
        return _obeysUplink
            ? _agent.ReportAsync(new() { Arrivals = arrivals.Clone() }, cancellationToken)
            : throw new InvalidOperationException("Orders would be confirmed that nobody obeys. Give RadioCallbacks.OnUplink.");
    }

    /// <summary>Waits until every report is sent, and no decision will change unless something new is reported.</summary>
    /// <returns>False if that took longer than the limit.</returns>
    public Task<bool> SettleAsync(TimeSpan limit, CancellationToken cancellationToken = default)
    {
        ThrowIfDisposed();
        return _agent.SettleAsync(limit, cancellationToken);
    }

    /// <summary>
    /// Gives every channel back, so stop the radios first, unless the network is shared. It takes at most a second, and no
    /// callback follows.
    /// </summary>
    public ValueTask DisposeAsync()
    {
        _disposed.TrySetResult();
        return _agent.DisposeAsync();
    }

    private ValueTask ReportAsync(string station, Report report, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrEmpty(station);
        ThrowIfDisposed();
        report.Station = station;
        return _agent.ReportAsync(report, cancellationToken);
    }

    private void ThrowIfDisposed() => ObjectDisposedException.ThrowIf(_disposed.Task.IsCompleted, this);
}
