using System.Collections.Concurrent;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Adapters.Hosting;

/// <summary>
/// Runs an adapter: makes stations of its networks, reports for them, and does the steps of approved moves. It keeps
/// nothing of its own, so it may be killed at any point. The silo has the step that is due, and the system its state.
/// </summary>
public sealed class AdapterHost(IAdapter adapter, AdapterSettings settings, Action<string> log) : IRadioListener
{
    // Networks that answer at about the same time are enrolled together.
    private const int EnrolAfterMs = 1500;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(5);

    private readonly TimeProvider _time = TimeProvider.System;
    private readonly string _id = Guid.NewGuid().ToString("N");
    private readonly ConcurrentDictionary<string, NetworkWatch> _watches = [];
    private readonly List<Task> _loops = [];
    private (string[] Stations, long SinceMs) _unenrolled = ([], 0);
    private RunningStep? _step;
    private string? _lastFault;
    private bool _wasLetIn;

    private bool HasStations => _watches.Values.Any(watch => watch.IsStation);

    /// <summary>Runs until it is cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var silo = new OperatorConnection(settings.Servers);
        await using var agent = new RadioAgent(settings.Servers, settings.Network, this, radiosConfirm: true);
        _loops.AddRange([adapter.RunAsync(stop.Token), agent.ListenerFailure]);
        try
        {
            while (true)
            {
                WatchNewNetworks(agent, stop.Token);
                await SyncAsync(silo, stop.Token);

                // A loop ends only by failing.
                await await Task.WhenAny([.. _loops, Task.Delay(Pause, stop.Token)]);
            }
        }
        finally
        {
            await stop.CancelAsync();
            await StopStepAsync();
        }
    }

    void IRadioListener.OnChannels(ChannelChange change) => _watches.GetValueOrDefault(change.Station)?.Note(change);

    void IRadioListener.OnRenewal(ChannelChange change) => _watches.GetValueOrDefault(change.Station)?.Note(change);

    void IRadioListener.OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
    {
    }

    void IRadioListener.OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief)
    {
    }

    void IRadioListener.OnRefusal(Refusal refusal) => log($"Refused: {refusal.Reason}");

    void IRadioListener.OnNotice(string notice) => log(notice);

    // That notice would send the user off to create the network, which enrolment does.
    void IRadioListener.OnNoNetwork(string notice)
    {
    }

    private void WatchNewNetworks(RadioAgent agent, CancellationToken cancellation)
    {
        foreach (IRealNetwork network in adapter.Networks.Where(each => !_watches.ContainsKey(each.Station)))
        {
            NetworkWatch watch = _watches[network.Station] = new NetworkWatch(network, agent, log);
            _loops.Add(watch.FollowAsync(cancellation));
            if (settings.ScanEvery > TimeSpan.Zero)
            {
                _loops.Add(watch.ScanAsync(settings.ScanEvery, cancellation));
            }
        }
    }

    private async Task SyncAsync(OperatorConnection silo, CancellationToken cancellation)
    {
        var request = new SyncMoveRequest
        {
            Network = settings.Network,
            AdapterId = _id,
            Radios = { _watches.OrderBy(each => each.Key, StringComparer.Ordinal).Select(each => each.Value.State) },
            Result = _step is { Result.IsCompleted: true } done ? await done.Result : null,
        };
        SyncMoveResponse answer;
        try
        {
            answer = await silo.CallAnyAsync(
                (channel, options) => new RadioService.RadioServiceClient(channel)
                    .SyncMoveAsync(request, options.WithDeadline(DateTime.UtcNow + CallLimit)),
                cancellation);
        }
        catch (ControllerException failure) when (!failure.IsLockOut || _wasLetIn)
        {
            // The agent says when the silo comes and goes. A step goes on meanwhile, so that no network is left
            // halfway.
            LogOnce(failure.IsSilence ? _lastFault : $"{failure.Message} Still trying.");
            return;
        }

        _wasLetIn = true;
        foreach (NetworkWatch watch in _watches.Values)
        {
            watch.IsStation = answer.Approval && answer.Stations.Contains(watch.State.Station);
        }

        await FollowAsync(answer.Step, cancellation);
        await EnrolAsync(silo, [.. request.Radios.Where(IsToEnrol)], cancellation);
    }

    private bool IsToEnrol(RadioState radio) => radio.HasChannel && !_watches[radio.Station].IsStation;

    private async Task FollowAsync(MoveStep? due, CancellationToken cancellation)
    {
        if ((due?.Move, due?.State) == (_step?.Step.Move, _step?.Step.State))
        {
            return;
        }

        await StopStepAsync();
        foreach (NetworkWatch watch in _watches.Values)
        {
            watch.IsMoving = due is not null;
        }

        if (due is not null)
        {
            string task = due.HasChannel ? $"to channel {due.Channel}" : "its health";
            log($"Move {due.Move} of {UserText.Quote(due.Station)}: {due.State} {task}.");
            var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            _step = new RunningStep(due, stop, RunStepAsync(due, stop.Token));
        }
    }

    private async Task<StepResult> RunStepAsync(MoveStep step, CancellationToken cancellation)
    {
        StepResult result =
            await StepRunner.RunAsync(step, _watches[step.Station].Network, adapter, _time, cancellation);
        if (result.Fault.Length > 0)
        {
            log($"Move {step.Move} of {UserText.Quote(step.Station)}: {result.Fault}.");
        }

        return result;
    }

    private async Task StopStepAsync()
    {
        if (_step is { } step)
        {
            _step = null;
            await step.Stop.CancelAsync();
            await ((Task)step.Result).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            step.Stop.Dispose();
        }
    }

    private async Task EnrolAsync(OperatorConnection silo, RadioState[] found, CancellationToken cancellation)
    {
        string[] stations = [.. found.Select(radio => radio.Station)];
        _unenrolled = stations.SequenceEqual(_unenrolled.Stations) ? _unenrolled : (stations, _time.MonotonicMs);
        if (found is [] || _time.MonotonicMs - _unenrolled.SinceMs < EnrolAfterMs)
        {
            return;
        }

        _unenrolled = ([], 0);
        string names = UserText.Named(stations, mostNamed: 10);
        try
        {
            var request = new ApplyNetworkRequest
            {
                Network = Enrolment.Enrol(await ReadNetworkAsync(silo, cancellation), settings, found),
            };
            var applied =
                await silo.CallAsync((client, options) => client.ApplyNetworkAsync(request, options), cancellation);
            log($"{(applied.Created ? "Created" : "Updated")} the network {settings.Network}, with {names}. "
                + $"Nothing moves without a yes. See: iotran moves {settings.Network}");
        }
        catch (Exception failure) when (failure is ControllerException || (failure is BadInputException && HasStations))
        {
            LogOnce($"Could not add {names} to {settings.Network}: {failure.Message} Still trying.");
        }
    }

    private void LogOnce(string? fault)
    {
        if (fault is not null && fault != _lastFault)
        {
            log(_lastFault = fault);
        }
    }

    private async Task<Network?> ReadNetworkAsync(OperatorConnection silo, CancellationToken cancellation)
    {
        var list = await silo.CallAsync((client, options) => client.ListNetworksAsync(new(), options), cancellation);
        var request = new GetNetworkRequest { Network = settings.Network };
        return list.Networks.Any(network => network.Name == settings.Network)
            ? (await silo.CallAsync((client, call) => client.GetNetworkAsync(request, call), cancellation)).Network
            : null;
    }

    private sealed record RunningStep(MoveStep Step, CancellationTokenSource Stop, Task<StepResult> Result);
}
