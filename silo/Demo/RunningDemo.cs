using IoTRan.Emulator.Running;

namespace IoTRan.Silo.Demo;

/// <summary>The emulation that runs in this process, if one does.</summary>
internal sealed class RunningDemo
{
    public RunControl? Control { get; private set; }

    public string[] Networks { get; private set; } = DemoLink.OfThisProcess?.Networks ?? [];

    /// <summary>None if its one silo is in this process too.</summary>
    public SupervisedSilo[] Silos { get; set; } = [];

    public RunControl Open(IEnumerable<Contender> contenders)
    {
        Networks = [.. contenders.Select(contender => contender.Network).OfType<string>()];
        return Control = new RunControl();
    }
}
