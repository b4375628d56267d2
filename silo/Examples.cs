using IoTRan.Commands;

namespace IoTRan.Silo;

/// <summary>The examples in every --help. Each command needs at least one.</summary>
internal static class Examples
{
    public static HelpExamples OfProgram { get; } = new("iotran-silo",
    [
        new("Watch an emulated network at http://localhost:5050", "iotran-silo demo"),
        new("The same on a cluster of three silos, any of which the console can kill", "iotran-silo demo --silos 3"),
        new("Have one of the demo's stations hear a loud signal", "iotran-silo inject demo-tuned --station 7 --seconds 20"),
        new("Serve your own networks on this machine", "iotran-silo --data iotran-data"),
        new("Serve other machines, behind tokens and TLS",
            "iotran-silo --bind 0.0.0.0 --tls-cert silo.pem --tls-key silo.key --credentials credentials.json"),
        new("Join a cluster on a private network",
            "iotran-silo --redis 10.0.0.5:6379 --bind 10.0.0.11 --credentials credentials.json --trusted-network"),
        new("Score a small grid for a minute, for a script",
            "iotran-silo demo --scenario grid --stations 25 --seconds 60 --json"),
    ]);
}
