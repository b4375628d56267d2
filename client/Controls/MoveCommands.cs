using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran moves, approve and unapprove.</summary>
internal static class MoveCommands
{
    private const int MostEndedShown = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan WaitForAdvice = TimeSpan.FromSeconds(10);
    private static readonly string[] Ends = ["kept", "put_back", "stranded", "cancelled"];

    private static readonly Option<bool> All = new("--all") { Description = "Every move that is advised." };

    private static readonly Option<uint?> Channel =
        ControlOptions.Number("--channel", "C", "Where the station is to go. Default: where it is advised to.");

    private static readonly Option<bool> Wait =
        new("--wait") { Description = "Follow the moves to their end, and exit with 1 unless all are kept." };

    public static IEnumerable<Command> Create() =>
    [
        NetworkCommands.Create("moves", "List the moves of real networks: advised, under way and made.", [], ListAsync),
        NetworkCommands.Create(
            "approve", "Let a real network change its channel.", [ControlOptions.Station, Channel, All, Wait],
            ApproveAsync),
        NetworkCommands.Create(
            "unapprove", "Take an approval back. A move that has begun is put back.", [ControlOptions.RequiredStation],
            UnapproveAsync),
    ];

    private static async Task ListAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        using var silo = new OperatorConnection(parsed.Servers());
        ListMovesResponse list = await ReadAsync(silo, network, cancellation);
        parsed.Print(list.ToJson(), Describe(network, list));
    }

    private static async Task ApproveAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        (string? station, uint? channel) = (parsed.GetValue(ControlOptions.Station), parsed.GetValue(Channel));
        if (parsed.GetValue(All) ? station is not null || channel is not null : station is null)
        {
            throw new BadInputException("Give --station, perhaps with --channel, or else --all.");
        }

        using var silo = new OperatorConnection(parsed.Servers());
        var request = new ChangeMovesRequest { Network = network };
        request.Approve.AddRange(channel is { } to
            ? [new MoveApproval { Station = station, To = to }]
            : await ReadAdviceAsync(silo, network, station, cancellation));
        ChangeMovesResponse done = request.Approve.Count == 0 ? new() : await ChangeAsync(silo, request, cancellation);
        JsonObject json = done.ToJson();
        if (!parsed.GetValue(Wait))
        {
            string[] next = done.What.Count == 0 ? ["Nothing to approve."] : [$"Follow with: iotran moves {network}"];
            parsed.Print(json, [.. done.What, .. next]);
            return;
        }

        done.What.ToList().ForEach(parsed.Notify);
        Move[] ended = await FollowAsync(parsed, silo, request, done.What.Count, cancellation);
        json["moves"] = new JsonArray([.. ended.Select(move => move.ToJson())]);
        parsed.Print(json, ended is [] ? ["Nothing to approve."] : Table(ended));
        if (ended.Count(move => move.State != "kept") is > 0 and int failed)
        {
            throw new ControllerException($"{failed} of {Words.Count(ended.Length, "move")} could not be kept.");
        }
    }

    private static async Task UnapproveAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        using var silo = new OperatorConnection(parsed.Servers());
        string station = parsed.GetRequiredValue(ControlOptions.RequiredStation);
        ChangeMovesResponse done =
            await ChangeAsync(silo, new() { Network = network, Unapprove = { station } }, cancellation);
        parsed.Print(
            done.ToJson(), done.What.DefaultIfEmpty($"{UserText.Quote(station)} has no move that is approved."));
    }

    private static Task<ListMovesResponse> ReadAsync(
        OperatorConnection silo, string network, CancellationToken cancellation) =>
        silo.CallAsync((client, options) => client.ListMovesAsync(new() { Network = network }, options), cancellation);

    private static Task<ChangeMovesResponse> ChangeAsync(
        OperatorConnection silo, ChangeMovesRequest request, CancellationToken cancellation) =>
        silo.CallAsync((client, options) => client.ChangeMovesAsync(request, options), cancellation);

    private static async Task<IEnumerable<MoveApproval>> ReadAdviceAsync(
        OperatorConnection silo, string network, string? station, CancellationToken cancellation)
    {
        // Half a plan may do more harm than none.
        ListMovesResponse list = await ReadAsync(silo, network, cancellation);
        for (int polls = 0; list is { Approval: true, Settled: false } && polls * Pause < WaitForAdvice; polls++)
        {
            await Task.Delay(Pause, cancellation);
            list = await ReadAsync(silo, network, cancellation);
        }

        Move[] advised = [.. list.Advised.Where(move => station is null || move.Station == station)];
        string? fault = list switch
        {
            { Approval: false } => NoApproval(network),
            _ when station is not null && list.Radios.All(radio => radio.Station != station) =>
                $"{network} has no station {UserText.Quote(station)}.",
            { Settled: false } => "Planning is still under way, so nothing was approved. Try again.",
            _ when station is not null && advised is [] =>
                $"No move is advised for {UserText.Quote(station)}. To move it all the same, give --channel.",
            _ => null,
        };
        return fault is null
            ? advised.Select(move => new MoveApproval { Station = move.Station, From = move.From, To = move.To })
            : throw new ControllerException(fault);
    }

    private static async Task<Move[]> FollowAsync(
        ParseResult parsed, OperatorConnection silo, ChangeMovesRequest request, int added,
        CancellationToken cancellation)
    {
        HashSet<string> told = [];
        uint[]? ids = null;
        for (; ; await Task.Delay(Pause, cancellation))
        {
            ListMovesResponse list;
            try
            {
                list = await ReadAsync(silo, request.Network, cancellation);
            }
            catch (ControllerException outage) when (outage.IsSilence)
            {
                Tell("No silo answers. The moves go on once it is back.");
                continue;
            }

            ids ??= [.. request.Approve
                .Select(approval => list.Moves.LastOrDefault(move => move.Station == approval.Station))
                .Where(move => move is not null && (added > 0 || !Ends.Contains(move.State)))
                .Select(move => move!.Id)];
            Move[] moves = [.. list.Moves.Where(move => ids.Contains(move.Id))];
            foreach (Move move in moves.Where(move => move.State != "approved"))
            {
                Tell($"move {move.Id}: {UserText.Quote(move.Station)}: {StateOf(move)}");
            }

            if (moves.All(move => Ends.Contains(move.State)))
            {
                return moves;
            }
        }

        void Tell(string news)
        {
            if (told.Add(news))
            {
                parsed.Notify(news);
            }
        }
    }

    private static string NoApproval(string network) =>
        $"The moves of {network} need no approval. To see what it would change, use: iotran advice {network}";

    private static string StateOf(Move move) =>
        move.State.Replace('_', ' ') + (move.Detail.Length > 0 ? $": {move.Detail}" : "");

    private static IEnumerable<string> Table(IEnumerable<Move> moves) => Summaries.Columns(
        ["move", "station", "from", "to", "expected loss", "state"],
        moves.Select(move => new[]
        {
            move.Id > 0 ? $"{move.Id}" : "", move.Station, $"{move.From}", $"{move.To}",
            move.HasExpectedLoss ? $"{move.ExpectedLoss:0.0%} -> {move.ExpectedLossAfter:0.0%}" : "", StateOf(move),
        }));

    private static IEnumerable<string> Describe(string network, ListMovesResponse list)
    {
        if (!list.Approval)
        {
            return [NoApproval(network)];
        }

        IEnumerable<Move> old = list.Moves.Where(move => Ends.Contains(move.State)).SkipLast(MostEndedShown);
        Move[] shown = [.. list.Moves.Except(old), .. list.Advised];
        return
        [
            .. Summaries.Columns(
                ["station", "channel"],
                list.Radios.Select(each => new[] { each.Station, each.HasChannel ? $"{each.Channel}" : each.Fault })),
            "",
            .. shown is [] ? ["No move is advised."] : Table(shown),
            .. list.Settled ? [] : new[] { "Planning is still under way, so the advice may change." },
            .. list.HasWindow ? new[] { $"The window {list.Window} is {(list.WindowOpen ? "open" : "closed")}." } : [],
            .. list.Advised.Count > 0 ? new[] { $"To say yes: iotran approve {network} --all, or --station S" } : [],
        ];
    }
}
