using IoTRan.Api.V1;
using IoTRan.Emulator.Running;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Studies.Outside;

/// <summary>A user's program as the method of some of a way's loops.</summary>
/// <param name="Loops">Of spectrum, slots and access.</param>
/// <param name="Start">Starts it for the run with this seed.</param>
public sealed record OutsideMethod(IReadOnlyList<Loop> Loops, Func<int, CancellationToken, IOutsideProgram> Start);

/// <summary>That program as it runs. It is told only what a controller is told.</summary>
public interface IOutsideProgram : IDisposable
{
    void TellStart(int seed, IReadOnlyList<Loop> loops, Network network);

    void TellVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief brief);

    void TellReport(Report report, long unixMs);

    void TellPreambles(string station, uint count);

    /// <summary>Waits until it has answered all that it has been told.</summary>
    /// <param name="unixMs">The virtual time.</param>
    /// <param name="take">Gets each decision, and refuses one by a <see cref="BadLineException"/>.</param>
    /// <param name="check">Likewise for all of them together.</param>
    void Settle(long unixMs, Action<MethodLine> take, Action check);
}
