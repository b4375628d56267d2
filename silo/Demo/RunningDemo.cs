using IoTRan.Api;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.WebConsole.Demo;

namespace IoTRan.Silo.Demo;

/// <summary>The emulation that runs in this process, if one does.</summary>
internal sealed class RunningDemo : IDemo
{
    private static readonly TimeSpan RoundLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromMilliseconds(300);

    private readonly RunControl _control = new();

    public IReadOnlyList<string> Networks { get; private set; } = [];

    /// <summary>None if its one silo is in this process too.</summary>
    public SupervisedSilo[] Silos { get; set; } = [];

    public RunControl Open(IEnumerable<Contender> contenders)
    {
        Networks = [.. contenders.Select(contender => contender.Network).OfType<string>()];
        return _control;
    }

    public Task<DemoState> ReadAsync(long afterUnixMs)
    {
        RunView view = _control.View;
        RunSample[] samples = Array.FindAll(view.Samples, sample => sample.UnixMs > afterUnixMs);
        SiloView[] silos = Array.ConvertAll(Silos, silo => silo.View());
        return Task.FromResult(
            new DemoState(view.Contenders, view.Scoreboards, samples, view.Incumbents, view.Silenced, silos));
    }

    public async Task ChangeAsync(DemoChange change)
    {
        Task changing = change switch
        {
            DemoChange.Incumbent at => _control.AddIncumbentAsync(at.X, at.Y, at.Channel),
            DemoChange.Silence silence => _control.SilenceAsync(silence.Station ?? "", silence.Silent),
            DemoChange.Kill kill => KillAsync(kill.Silo ?? ""),
            _ => _control.UndoAllAsync(),
        };
        try
        {
            await changing.WaitAsync(RoundLimit);
        }
        catch (TimeoutException)
        {
            throw new IOException("The demo makes this change when it plays its next round.");
        }
    }

    private Task KillAsync(string name)
    {
        SupervisedSilo silo = Array.Find(Silos, each => each.View().Name == name) ?? throw new BadInputException(
            $"The demo has no silo process {UserText.Quote(name)}. With --silos they are silo1, silo2 and so on.");

        // A moment later, as the answer may have to pass through that silo.
        _ = Task.Delay(AnswerTime).ContinueWith(_ => silo.Kill(), TaskScheduler.Default);
        return Task.CompletedTask;
    }
}
