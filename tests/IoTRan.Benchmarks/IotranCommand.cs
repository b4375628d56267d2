namespace IoTRan.Tests.Support;

/// <summary>Stands in for the tests' class of this name: what is measured must be a real process.</summary>
internal static class IotranCommand
{
    public static RunningProgram Start(IEnumerable<string> arguments, Uri? server = null) =>
        new("dotnet", RunningProgram.Ours("iotran", arguments), server);
}
