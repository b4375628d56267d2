using System.Collections.Concurrent;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Radios;
using IoTRan.Emulator.Scoring;
using IoTRan.Emulator.Worlds;

namespace IoTRan.Emulator.Running;

/// <summary>A contender as it plays: its radios, its devices of each kind, and its score.</summary>
public sealed class Entrant
{
    private readonly IDevices[] _devices;

    // Plans come on the agent's thread. They wait here, so that the devices need no locks.
    private readonly ConcurrentQueue<(IMessage Plan, long ReceivedUs)> _plans = [];

    /// <param name="contender">Who it is.</param>
    /// <param name="inhabitants">The world, with its devices.</param>
    /// <param name="connect">Gives a controller that calls this listener. Not called for the baseline.</param>
    /// <param name="nowUs">The clock of the time slots.</param>
    /// <param name="notify">Takes what the user should read.</param>
    public Entrant(
        Contender contender, Inhabitants inhabitants, Func<IRadioListener, IController> connect, Func<long> nowUs,
        Action<string> notify)
    {
        World world = inhabitants.World;
        void Receive(IMessage plan) => _plans.Enqueue((plan, nowUs()));
        ControlledRadios? controlled = contender.Network is { } network
            ? new ControlledRadios(world, connect, Receive, notice => notify($"{network}: {notice}"))
            : null;
        Name = contender.Name;
        Controller = controlled?.Controller;
        Radios = contender.Controls(Loop.Spectrum) ? controlled! : new UncontrolledRadios(world);
        Packets = inhabitants.CreateTally();
        _devices = inhabitants.Create(new DeviceContext(world, contender, Radios, Controller, nowUs), Packets);
        Scorer = new Scorer(world, Radios, _devices) { Packets = Packets };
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
    }
}
