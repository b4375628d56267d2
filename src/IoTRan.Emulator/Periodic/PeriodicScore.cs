using IoTRan.Api.V1;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Periodic;

/// <summary>One period of every round is played.</summary>
/// <param name="Offered">A packet for each device in each of those periods.</param>
/// <param name="Delivered">Drawn by each packet's chance of error.</param>
/// <param name="MeanError">The mean chance of error. A device with no slot loses its packet.</param>
/// <param name="AboveTarget">The share of packets whose chance of error was above the target.</param>
/// <param name="Slots">The mean length of the period.</param>
/// <param name="Moved">The share of devices whose slot had changed since the round before.</param>
/// <param name="OutOfStep">The share of periods in which the stations were not all on one version.</param>
public sealed record PeriodicScore(
    long Offered, long Delivered, double? MeanError, double? AboveTarget, double? Slots, double? Moved, double? OutOfStep);

/// <summary>Adds periods up to a <see cref="PeriodicScore"/>.</summary>
internal sealed class PeriodicTally(double targetError)
{
    private long _periods;
    private long _periodsOutOfStep;
    private long _slots;
    private long _offered;
    private long _delivered;
    private long _aboveTarget;
    private long _moved;
    private double _errors;

    public void AddPeriod(IReadOnlyList<Schedule> inForce, int moved)
    {
        _periods++;
        _periodsOutOfStep += inForce.Any(schedule => schedule.Version != inForce[0].Version) ? 1 : 0;
        _slots += inForce.MaxBy(schedule => schedule.Version)?.Slots ?? 0;
        _moved += moved;
    }

    public void AddPacket(double error, bool isDecoded)
    {
        _offered++;
        _errors += error;
        _aboveTarget += error > targetError ? 1 : 0;
        _delivered += isDecoded ? 1 : 0;
    }

    public PeriodicScore ToScore() => new(
        _offered, _delivered, Share.Of(_errors, _offered), Share.Of(_aboveTarget, _offered), Share.Of(_slots, _periods),
        Share.Of(_moved, _offered), Share.Of(_periodsOutOfStep, _periods));
}
