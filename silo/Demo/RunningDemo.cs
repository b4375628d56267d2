using IoTRan.Emulator.Running;

namespace IoTRan.Silo.Demo;

/// <summary>The emulation that runs in this silo's process, if one does.</summary>
internal sealed class RunningDemo
{
    public RunControl? Control { get; private set; }

    public string[] Networks { get; private set; } = [];

    public RunControl Open(IEnumerable<Contender> contenders)
    {
        Networks = [.. contenders.Select(contender => contender.Network).OfType<string>()];
        return Control = new RunControl();
    }
}
