using System.Text.Json.Nodes;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

/// <summary>An operator's view of a network whose moves need approval.</summary>
internal sealed class RealNetworks(SiloProcess silo, string name)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    public Task<JsonNode> MovesAsync() => UntilAsync(_ => true);

    /// <summary>The list of moves, once it is so. A move is several restarts of a bridge, so this waits long.</summary>
    public async Task<JsonNode> UntilAsync(Func<JsonNode, bool> isSo)
    {
        string last = "no answer";
        for (DateTime end = DateTime.UtcNow + Limit; DateTime.UtcNow < end; await Task.Delay(100))
        {
            try
            {
                JsonNode moves = await silo.GetAsync($"/v1/networks/{name}/moves");
                if (isSo(moves))
                {
                    return moves;
                }

                last = moves.ToJsonString();
            }
            catch (HttpRequestException)
            {
                // The silo is busy or restarting, or the network is not there yet.
            }
        }

        throw new TimeoutException($"The moves of {name} stayed at: {last}");
    }

    public Task<JsonNode> UntilOnAsync(string station, int channel) => UntilAsync(moves =>
        moves["radios"]!.AsArray().Any(radio =>
            (string?)radio!["station"] == station && (int?)radio["channel"] == channel));

    /// <summary>Until so many have been approved, and all have ended.</summary>
    public async Task<JsonNode[]> UntilEndedAsync(int count)
    {
        static bool HasEnded(JsonNode? move) =>
            (string?)move!["state"] is "kept" or "put_back" or "stranded" or "cancelled";

        JsonNode list =
            await UntilAsync(moves => moves["moves"]!.AsArray() is var all && all.Count >= count && all.All(HasEnded));
        return [.. list["moves"]!.AsArray().Select(move => move!)];
    }

    public Task UntilLastIsAsync(string state) =>
        UntilAsync(moves => (string?)moves["moves"]!.AsArray().LastOrDefault()?["state"] == state);

    /// <summary>Runs a command on the network until it succeeds, which on a busy machine may not be at once.</summary>
    public async Task<JsonNode> RunAsync(string command, params string[] options)
    {
        for (DateTime end = DateTime.UtcNow + Limit; ; await Task.Delay(200))
        {
            try
            {
                return await silo.JsonAsync([.. command.Split(' '), name, .. options]);
            }
            catch (InvalidOperationException) when (DateTime.UtcNow < end)
            {
                // Every command here may be repeated.
            }
        }
    }

    public Task ApproveAsync(string station, int channel) =>
        RunAsync("approve", "--station", station, "--channel", $"{channel}");

    /// <summary>Edits the network's file, so that a test need not watch each move for minutes.</summary>
    public async Task CheckBrieflyAsync(int checkMs = 500, int returnMs = 240_000)
    {
        JsonNode file = await RunAsync("network export");
        (file["moves"]!["check_ms"], file["moves"]!["return_ms"]) = (checkMs, returnMs);
        await silo.ApplyAsync(file.ToJsonString());
    }

    public async Task<string[]> AuditAsync() =>
        [.. (await RunAsync("audit"))["changes"]!.AsArray().Select(change => $"{change!["who"]}: {change["what"]}")];

    /// <summary>Until the plan in force has the station there too.</summary>
    public async Task UntilShownOnAsync(string station, int channel)
    {
        for (DateTime end = DateTime.UtcNow + Limit; ; await Task.Delay(200))
        {
            JsonNode shown = await RunAsync("show", "channels");
            if (shown["channels"]![station]?.Numbers() is [var on] && on == channel)
            {
                return;
            }

            if (DateTime.UtcNow > end)
            {
                throw new TimeoutException($"{station} is not shown on {channel}: {shown}");
            }
        }
    }
}
