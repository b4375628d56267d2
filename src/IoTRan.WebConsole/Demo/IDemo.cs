using IoTRan.Emulator.Running;
using IoTRan.Emulator.Scoring;

namespace IoTRan.WebConsole.Demo;

/// <summary>The emulated world of "iotran-silo demo", in this process or in the one that started it.</summary>
public interface IDemo
{
    /// <summary>None if no demo runs.</summary>
    IReadOnlyList<string> Networks { get; }

    Task<DemoState> ReadAsync(long afterUnixMs);

    /// <exception cref="Radio.BadInputException">The world has no such place, station or silo.</exception>
    Task ChangeAsync(DemoChange change);
}

/// <inheritdoc cref="RunView"/>
public sealed record DemoState(
    string[] Contenders,
    IReadOnlyDictionary<string, Scoreboard> Scoreboards,
    RunSample[] Samples,
    AddedIncumbent[] Incumbents,
    string[] Silenced,
    SiloView[] Silos);

/// <summary>One of the demo's silo processes.</summary>
/// <param name="Name">Such as "silo2".</param>
/// <param name="Address">That of its silo port, by which a status counts its stations.</param>
/// <param name="Console">Its own console.</param>
/// <param name="Pid">Null while it is down.</param>
/// <param name="State">"starting", "running" or "down".</param>
public sealed record SiloView(string Name, string Address, Uri Console, int? Pid, string State);
