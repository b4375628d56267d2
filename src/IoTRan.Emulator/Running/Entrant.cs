using System.Collections.Concurrent;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Emulator.Access;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;
using IoTRan.Radio;

namespace IoTRan.Emulator.Running;

/// <summary>A contender as it plays: its radios, its devices of each kind, and its score.</summary>
public sealed class Entrant
{
    private readonly IDevices[] _devices;
    private readonly LocalPlanners? _localPlanners;

    // Plans come on the agent's thread. They wait here, so that the devices need no locks.
    private readonly ConcurrentQueue<(IMessage Plan, long ReceivedUs)> _plans = [];

    /// <param name="contender">Who it is.</param>
    /// <param name="inhabitants">The world, with its devices.</param>
    /// <param name="connect">Gives a controller that calls this listener. Not called for a baseline.</param>
    /// <param name="time">The clock of the time slots and of local planners.</param>
    /// <param name="notify">Takes what the user should read.</param>
    public Entrant(
        Contender contender, Inhabitants inhabitants, Func<IRadioListener, IController> connect, TimeProvider time,
        Action<string> notify)
    {
        World world = inhabitants.World;
        void Receive(IMessage plan) => _plans.Enqueue((plan, time.UnixUs));
        Name = contender.Name;
        Packets = inhabitants.CreateTally();
        AccessMedium? medium = inhabitants.CreateMedium(Packets);
        var receivers = new Receivers(world, medium);
        ControlledRadios? controlled = contender.Network is { } network
            ? new ControlledRadios(world, receivers, connect, Receive, notice => notify($"{network}: {notice}"))
            {
                IsExclusive = !contender.ReusesChannelsFor(inhabitants.Mix),
            }
            : null;
        Controller = controlled?.Controller;
        Radios = contender.Controls(Loop.Spectrum) ? controlled! : new UncontrolledRadios(world, receivers);
        _localPlanners = contender.PlansAlone && medium is not null
            ? new LocalPlanners(EmulatedNetwork.Describe(inhabitants, contender), time, Receive)
            : null;
        IReportSink? planner = Controller ?? (IReportSink?)_localPlanners;
        DeviceContext context = inhabitants.CreateContext(contender, Radios, planner, () => time.UnixUs);
        _devices = inhabitants.Create(context, Packets, medium);
        Scorer = new Scorer(world, Radios, _devices) { Packets = Packets, Downlinks = context.Downlinks };
    }

    public string Name { get; }

    public IController? Controller { get; }

    public IRadios Radios { get; }

    /// <summary>Null in a world without devices.</summary>
    public PacketTally? Packets { get; }

    public Scorer Scorer { get; }

    public async ValueTask PlayAsync(long round, CancellationToken cancellation)
    {
        await Radios.MeasureAsync(round, cancellation);
        while (_plans.TryDequeue(out (IMessage Plan, long ReceivedUs) next))
        {
            Array.ForEach(_devices, devices => devices.Apply(next.Plan, next.ReceivedUs));
        }

        foreach (IDevices devices in _devices)
        {
            await devices.PlayAsync(round, cancellation);
        }

        Packets?.EndRound();
        if (_localPlanners is not null)
        {
            await _localPlanners.StepAsync(cancellation);
        }
    }
}
