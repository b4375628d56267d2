using IoTRan.Emulator.Running;
using IoTRan.Studies.Joined;

namespace IoTRan.Studies.Outside;

/// <summary>The users' programs of one run, which end with it.</summary>
internal sealed class RunningPrograms(int seed, CancellationToken cancellation) : IDisposable
{
    private readonly List<IOutsideProgram> _programs = [];

    public void Start(Way way, Entrant entrant)
    {
        foreach (OutsideMethod method in way.Programs)
        {
            IOutsideProgram program = method.Start(seed, cancellation);
            _programs.Add(program);
            ((SimulatedController)entrant.Controller!).HandOver(method.Loops, program, seed);
        }
    }

    public void Dispose() => _programs.ForEach(program => program.Dispose());
}
