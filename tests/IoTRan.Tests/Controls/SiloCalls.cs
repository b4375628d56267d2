using System.Text.Json.Nodes;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Controls;

/// <summary>Runs iotran against a silo inside the test's own process, which is several times quicker than starting one.</summary>
internal static class SiloCalls
{
    public static Task<CommandRun> RunAsync(this SiloProcess silo, string commandLine) =>
        CommandRun.OfAsync([.. commandLine.Split(' '), "--server", silo.Grpc.ToString()]);

    /// <summary>For a command that must succeed.</summary>
    public static async Task<JsonNode> AskAsync(this SiloProcess silo, string commandLine)
    {
        CommandRun run = await silo.RunAsync($"{commandLine} --json");
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Json;
    }

    public static async Task<JsonNode> PutAsync(this SiloProcess silo, string networkJson, string options = "")
    {
        using var folder = new ScratchFolder();
        CommandRun run = await CommandRun.OfAsync(
        [
            "network", "apply", folder.Write("network.json", networkJson), "--json", "--server", silo.Grpc.ToString(),
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Json;
    }

    public static async Task<HttpResponseMessage> PostAsync(this SiloProcess silo, string route, string json)
    {
        using var body = new StringContent(json, null, "application/json");
        return await silo.Http.PostAsync(route, body);
    }

    public static string[] Texts(this JsonNode? list, string? field = null) =>
        [.. list!.AsArray().Select(item => (string)(field is null ? item : item![field])!)];
}
