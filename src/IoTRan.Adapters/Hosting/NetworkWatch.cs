using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Adapters.Hosting;

/// <summary>Follows one real network, and reports its channel and its scans as a station's.</summary>
internal sealed class NetworkWatch(IRealNetwork network, RadioAgent agent, Action<string> log)
{
    // A silo that has lost its store, or a network that was made again, must learn the channel too.
    private const int RepeatAfterMs = 30_000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryScanAfter = TimeSpan.FromMinutes(5);

    private volatile RadioState _state = new() { Station = network.Station, Fault = "it has not answered yet" };
    private volatile ChannelChange? _decision;
    private volatile bool _isStation;
    private volatile bool _isMoving;

    public IRealNetwork Network => network;

    public RadioState State => _state;

    /// <summary>The controller's network has it. Until then, its reports would be refused.</summary>
    public bool IsStation { get => _isStation; set => _isStation = value; }

    /// <summary>A scan takes a radio off its channel, so none starts during a move.</summary>
    public bool IsMoving { get => _isMoving; set => _isMoving = value; }

    /// <summary>
    /// A decision only says where the controller thinks the network is. It is confirmed if so, and never obeyed.
    /// </summary>
    public void Note(ChannelChange decision) => _decision = decision;

    public async Task FollowAsync(CancellationToken cancellation)
    {
        (uint? Channel, long AtMs) reported = (null, 0);
        while (true)
        {
            RadioState state = await ReadAsync(cancellation);
            if (!state.Equals(_state))
            {
                string name = UserText.Quote(network.Station);
                log(state.HasChannel ? $"{name} is on channel {state.Channel}." : $"{name}: {state.Fault}.");
                _state = state;
            }

            ChannelChange? decision = Interlocked.Exchange(ref _decision, null);
            bool isAsDecided = state.HasChannel && decision?.Channels.Equals(ChannelSet.Of((int)state.Channel)) == true;
            bool isDue = reported.Channel != state.Channel || agent.ClockMs - reported.AtMs > RepeatAfterMs
                || (decision is not null && !isAsDecided);
            if (isAsDecided)
            {
                agent.Confirm(network.Station, decision!.Stamp);
            }

            if (!IsStation)
            {
                reported = (null, 0);
            }
            else if (state.HasChannel && isDue)
            {
                var inUse = new ChannelsInUse { Channels = { state.Channel } };
                await agent.ReportAsync(new Report { Station = network.Station, Using = inUse }, cancellation);
                reported = (state.Channel, agent.ClockMs);
            }

            await Task.Delay(Pause, cancellation);
        }
    }

    public async Task ScanAsync(TimeSpan interval, CancellationToken cancellation)
    {
        string? lastFault = null;
        while (true)
        {
            if (!IsStation || !State.HasChannel || IsMoving)
            {
                await Task.Delay(Pause, cancellation);
                continue;
            }

            (string? fault, TimeSpan wait) = ("none of its routers can scan", interval);
            try
            {
                if (await network.ScanAsync(cancellation) is { } scan)
                {
                    await agent.ReportAsync(new Report { Station = network.Station, Energy = scan }, cancellation);
                    fault = null;
                }
            }
            catch (NotReadyException failure)
            {
                (fault, wait) = (failure.Message, interval < RetryScanAfter ? interval : RetryScanAfter);
            }

            if (fault is not null && fault != lastFault)
            {
                log($"{UserText.Quote(network.Station)} has no energy scan: {fault}.");
            }

            lastFault = fault;
            await Task.Delay(wait, cancellation);
        }
    }

    private async Task<RadioState> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            return new() { Station = network.Station, Channel = (uint)await network.ReadChannelAsync(cancellation) };
        }
        catch (NotReadyException failure)
        {
            return new() { Station = network.Station, Fault = failure.Message };
        }
    }
}
