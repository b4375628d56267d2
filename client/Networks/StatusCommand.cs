using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran status: how a running network is doing.</summary>
internal static class StatusCommand
{
    private const int MostProblemsNamed = 5;

    private static readonly Option<bool> Watch =
        new("--watch") { Description = "Print a line a second, until Ctrl-C." };

    public static Command Create() => NetworkCommands.Create(
        "status", "Say whether a network's stations report and have settled.", [Watch], RunAsync);

    private static async Task RunAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        var request = new GetStatusRequest { Network = network };
        if (parsed.GetValue(Watch))
        {
            await StatusWatch.RunAsync(parsed, request, cancellation);
            return;
        }

        using var connection = new OperatorConnection(parsed.Servers());
        var status = await connection.CallAsync((silo, options) => silo.GetStatusAsync(request, options), cancellation);
        ListProblemsResponse problems = await connection.CallAsync(
            (silo, options) => silo.ListProblemsAsync(new() { Network = network }, options), cancellation);

        // The status has the faults already.
        Problem[] first = [.. problems.Problems.Where(problem => problem.Kind != "fault").Take(MostProblemsNamed)];
        long unnamed = problems.Counts.Where(count => count.Key != "fault").Sum(count => count.Value) - first.Length;
        JsonObject json = status.ToJson();
        json["first_problems"] = new JsonArray([.. first.Select(problem => problem.ToJson())]);
        json["problem_counts"] = problems.Counts.ToJsonObject(count => count.Key, count => count.Value);
        parsed.Print(json, [.. Describe(status), .. Describe(network, first, unnamed)]);
    }

    private static IEnumerable<string> Describe(string network, Problem[] first, long unnamed)
    {
        IEnumerable<string> lines = first.Select(each => $"problem   {ShowProblems.SubjectOf(each)}: {each.Detail}");
        return unnamed > 0 ? lines.Append($"          and {unnamed} more. See: iotran show {network} problems") : lines;
    }

    private static string Losses(GetStatusResponse status) =>
        (status.HasExpectedLoss ? $"{status.ExpectedLoss:0.0%} expected, " : "not known, ")
        + (status.HasCountedLoss ? $"{status.CountedLoss:0.0%} counted, " : "")
        + $"{Words.Count(status.MovesPlanned, "move")} planned";

    private static string StateInWords(GetStatusResponse status) => status.State switch
    {
        "failing" => "FAILING",
        "changing" => "a change is under way",
        "unconfirmed" when status.Unconfirmed == 0 =>
            $"waiting for {Words.Count(status.UnconfirmedNodes, "uplink node")} to confirm",
        "unconfirmed" => $"waiting for {Words.Count(status.Unconfirmed, "radio")} to confirm",
        "held_back" => $"changes are held back. See: iotran advice {status.Network}",
        "idle" => "idle, as no station is reporting",
        "converged" when status.Reporting < status.Stations =>
            $"converged, with {Words.Count(status.Stations - status.Reporting, "station")} silent",
        "converged" => "converged",
        _ => "not converged",
    };

    private static IEnumerable<string> Describe(GetStatusResponse status)
    {
        string mode = status.Mode is "frozen" or "advise" ? $", {status.Mode}" : "";
        string measuring = status.Measuring < status.Reporting ? $" ({status.Measuring} with levels)" : "";
        string silent = status.FallenSilent > 0 ? $", {status.FallenSilent} reported earlier" : "";
        string recovering = status.Recovering > 0 ? $", {status.Recovering} recovering (waiting for old permits to expire)" : "";
        IEnumerable<string> causes = status.RefusedByReason.Select(cause => $"{cause.Key} {cause.Value}").Order();
        string byCause = status.RefusedByReason.Count > 0 ? $" ({string.Join(", ", causes)})" : "";
        return
        [
            $"{status.Network} ({status.Profile}{mode}): {StateInWords(status)}",
            $"stations  {status.Stations}: {status.Reporting} reporting{measuring}{silent}, "
                + $"{status.Settled} settled{recovering}",
            $"channels  {status.ChannelsHeld} held of {status.Demand} wanted, {status.ChannelsConfirmed} confirmed, "
                + $"{status.ChangesPerSecond:0.#} changes a second",
            status.Shared ? $"loss      {Losses(status)}" : $"rounds    {status.Rounds}",
            $"reports   {status.RefusedReports} refused{byCause}, {status.DroppedReports} replaced by newer ones",
            .. status.Faults.Select(fault => $"fault     {fault}"),
            .. status.HasStoreNotice ? [$"store     {status.StoreNotice}"] : Array.Empty<string>(),
        ];
    }
}
