using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

/// <summary>A real broker on a loopback port of its own. It keeps nothing over a restart.</summary>
internal sealed class Mosquitto : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private RunningProgram? _program;

    /// <summary>Debian puts it where only root's path leads.</summary>
    public static string Program => File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : "mosquitto";

    public int Port { get; } = Ports.FreeRun(1);

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <summary>Lines of its configuration, for its listener.</summary>
    public string Settings { get; set; } = "allow_anonymous true";

    /// <summary>Starts it, or kills it and starts it again.</summary>
    public async Task StartAsync()
    {
        Kill();

        // Started as root, it would otherwise become a user who cannot read the test's files.
        string file =
            _folder.Write("mosquitto.conf", $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\n{Settings}\n");
        _program = new RunningProgram(Program, ["-c", file]);
        while (!_program.Errors.Contains(" running"))
        {
            await Task.Delay(10);
            if (_program.HasExited)
            {
                throw new InvalidOperationException($"Mosquitto did not start: {_program.Errors}");
            }
        }
    }

    /// <summary>Lets in only this user.</summary>
    public async Task RequirePasswordAsync(string user, string password)
    {
        string file = _folder.Write("passwords", $"{user}:{password}\n");
        using var hashing = new RunningProgram("mosquitto_passwd", ["-U", file]);
        await hashing.ExitCodeAsync();
        Settings = $"allow_anonymous false\npassword_file {file}";
    }

    public void Kill()
    {
        _program?.Dispose();
        _program = null;
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
