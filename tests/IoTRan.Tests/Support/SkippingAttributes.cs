namespace IoTRan.Tests.Support;

/// <summary>A test that reads the shared folder, and skips without it.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SharedSkipReason;
}

/// <inheritdoc cref="SharedFactAttribute"/>
internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SharedSkipReason;
}

/// <summary>A test that sends signals, which Windows lacks.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs POSIX signals." : null;
}

/// <summary>A test that runs a sample in Node. It skips without Node, except in CI.</summary>
internal sealed class NodeFactAttribute : FactAttribute
{
    public NodeFactAttribute() => Skip = NeededProgram.SkipReason("node");
}

/// <summary>A test that runs a program in Python. It skips without Python, except in CI.</summary>
internal sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = NeededProgram.SkipReason("python3");
}

/// <inheritdoc cref="PythonFactAttribute"/>
internal sealed class PythonTheoryAttribute : TheoryAttribute
{
    public PythonTheoryAttribute() => Skip = NeededProgram.SkipReason("python3");
}

/// <summary>A test that runs the sample radio. It skips without Node or the sample's packages, except in CI.</summary>
internal sealed class NodeRadioFactAttribute : FactAttribute
{
    public NodeRadioFactAttribute()
    {
        bool hasPackages = Directory.Exists(Path.Combine(Repository.Root, "samples", "radio", "node_modules"));
        bool mustRun = hasPackages || Environment.GetEnvironmentVariable("CI") is not null;
        Skip = NeededProgram.SkipReason("node") ?? (mustRun ? null : "Run: npm install --prefix samples/radio");
    }
}

/// <summary>A test that starts Redis. It skips without it, except in CI.</summary>
internal sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = NeededProgram.SkipReason("redis-server") ?? NeededProgram.SkipReason("curl");
}

/// <summary>A test that starts Mosquitto. It skips without it, except in CI.</summary>
internal sealed class MosquittoFactAttribute : FactAttribute
{
    public MosquittoFactAttribute() => Skip = SkipReason;

    public static string? SkipReason =>
        File.Exists(Adapters.Mosquitto.Program) ? null : NeededProgram.SkipReason("mosquitto");
}

/// <summary>A test that starts Zigbee2MQTT. It skips without it, Node or Mosquitto, except in CI.</summary>
internal sealed class ZigbeeFactAttribute : FactAttribute
{
    public ZigbeeFactAttribute()
    {
        bool mustRun =
            File.Exists(Adapters.ZigbeeBridge.Script) || Environment.GetEnvironmentVariable("CI") is not null;
        Skip = MosquittoFactAttribute.SkipReason ?? NeededProgram.SkipReason("node")
            ?? (mustRun ? null : "Run: npm install --prefix tests/zigbee2mqtt");
    }
}

/// <summary>A test that builds the ns-3 judge. It skips without a compiler or the headers, except in CI.</summary>
internal sealed class Ns3FactAttribute : FactAttribute
{
    public Ns3FactAttribute()
    {
        string[] headers = ["ns3/lr-wpan-module.h", "gsl/gsl_cdf.h", "nlohmann/json.hpp"];
        bool hasHeaders = headers.All(header => File.Exists($"/usr/include/{header}"));
        bool mustRun = hasHeaders || Environment.GetEnvironmentVariable("CI") is not null;
        Skip = NeededProgram.SkipReason("g++") ?? (mustRun ? null : "Install libns3-dev, libgsl-dev and nlohmann-json3-dev.");
    }
}

internal static class NeededProgram
{
    /// <summary>Null if the program is installed, and always in CI, where the test must fail without it.</summary>
    public static string? SkipReason(string name)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        bool isInstalled =
            folders.Any(folder => File.Exists(Path.Combine(folder, name)) || File.Exists(Path.Combine(folder, $"{name}.exe")));
        return isInstalled || Environment.GetEnvironmentVariable("CI") is not null ? null : $"{name} is not installed.";
    }
}
