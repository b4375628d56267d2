using System.CommandLine;
using Google.Protobuf;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;
using static IoTRan.Api.V1.OperatorService;

namespace IoTRan.Cli;

/// <summary>iotran explain, controls, advice, audit and events. They change nothing.</summary>
internal static class InquiryCommands
{
    private static readonly Option<string> AuditText = TextIn("who or what");

    public static IEnumerable<Command> Create() =>
    [
        Inquiry<ExplainChannelRequest, ExplainChannelResponse>(
            "explain",
            "Say why a station has a channel, or lacks it.",
            [ControlOptions.RequiredStation, ControlOptions.RequiredChannel],
            silo => silo.ExplainChannelAsync,
            (_, why) => [Describe(why)]),
        Inquiry<GetControlsRequest, GetControlsResponse>(
            "controls",
            "List a network's mode, blocks, pins and drained stations.",
            [],
            silo => silo.GetControlsAsync,
            (_, controls) => Describe(controls)),
        Inquiry<GetAdviceRequest, GetAdviceResponse>(
            "advice", "Show what would change, were the network live.", [], silo => silo.GetAdviceAsync, Describe),
        NetworkCommands.Create(
            "audit", "Show who changed which setting, in a deleted network too.", [AuditText], AuditAsync),
        Inquiry<ListEventsRequest, ListEventsResponse>(
            "events",
            "Show the latest decisions, each with its cause.",
            [
                ControlOptions.Station,
                TextIn("the cause"),
                ControlOptions.Number("--limit", "N", "How many, up to 10000. Default 100."),
            ],
            silo => silo.ListEventsAsync,
            (_, list) => Describe(list)),
    ];

    private static Option<string> TextIn(string where) =>
        new("--text") { Description = $"Only those with this in {where}, in any case.", HelpName = "T" };

    /// <summary>A command whose options are the fields of one call, and whose JSON is the answer.</summary>
    private static Command Inquiry<TRequest, TResponse>(
        string name,
        string description,
        Symbol[] inputs,
        Func<OperatorServiceClient, Func<TRequest, CallOptions, AsyncUnaryCall<TResponse>>> call,
        Func<string, TResponse, IEnumerable<string>> describe)
        where TRequest : IMessage, new()
        where TResponse : IMessage =>
        NetworkCommands.Create(name, description, inputs, async (parsed, network, cancellation) =>
        {
            var request = parsed.ToMessage<TRequest>([CommonOptions.NetworkName, .. inputs]);
            TResponse answer = await parsed.CallAsync((silo, options) => call(silo)(request, options), cancellation);
            parsed.Print(answer.ToJson(), describe(network, answer));
        });

    private static string Describe(ExplainChannelResponse why)
    {
        string verb = why switch
        {
            { Cause: "proposed" } => "is to get",
            { Confirmed: true } => "has",
            { Held: true } => "is granted",
            _ => "does not have",
        };
        return $"Station {UserText.Quote(why.Station)} {verb} channel {why.Channel}: {why.Reason}.";
    }

    private static IEnumerable<string> Describe(GetControlsResponse controls)
    {
        static string Waiting(string reason) => reason.Length > 0 ? $", waiting: {reason}" : "";

        ILookup<(Block?, string), string> reasons =
            controls.Waiting.ToLookup(each => ((Block?)each.Block, each.Drain), each => each.Reason);
        string WaitingOn(Block? block, string drained) => Waiting(string.Concat(reasons[(block, drained)]));

        return
        [
            $"mode     {controls.Mode}",
            .. controls.HasWindow ? new[] { $"window   {controls.Window}" } : [],
            .. controls.Blocks.Select(block => $"blocked  {block.Describe()}{WaitingOn(block, "")}"),
            .. controls.Pins.Select(each => $"pinned   {each.Pin.Describe()}{Waiting(each.Waiting)}"),
            .. controls.Drained.Select(id => $"drained  station {UserText.Quote(id)}{WaitingOn(null, id)}"),
        ];
    }

    private static IEnumerable<string> Describe(ListEventsResponse list) => Summaries.Columns(
        ["time", "station", "held", "cause"],
        list.Events.Reverse()
            .Select(each => new[] { Words.Time(each.UnixMs), each.Station, $"{each.Held}", each.Reason }));

    private static IEnumerable<string> Describe(string network, GetAdviceResponse advice) => advice switch
    {
        { Mode: "live" } => [$"{network} is live, so nothing is held back."],
        { Settled: true } => Changes(advice).DefaultIfEmpty("Nothing would change."),
        _ => Changes(advice).Append("Planning is still under way, so more may follow."),
    };

    private static IEnumerable<string> Changes(GetAdviceResponse advice) =>
    [
        .. advice.Channels.Select(each =>
            $"channels  {UserText.Quote(each.Station)} would gain {Summaries.Ranges(each.Gain)} "
            + $"and lose {Summaries.Ranges(each.Lose)}"),
        .. advice.Slots is { } slots ? Describe(slots) : [],
        .. advice.Access.Select(each =>
            $"access    {UserText.Quote(each.Station)} would move {each.Moved} devices, "
            + $"with {each.Channels} preambles and barring at {each.Barring:0.##}"),
        .. advice.Uplink.Select(id =>
            $"uplink    {(id.Length == 0 ? "the server" : UserText.Quote(id))} would get new orders"),
        .. advice.Subcarriers.Select(move =>
            $"uplink    {UserText.Quote(move.Aggregator)} would go from {move.From} to {move.To} subcarriers"),
    ];

    private static IEnumerable<string> Describe(ScheduleAdvice slots)
    {
        yield return $"slots     a period of {slots.Slots}, with {slots.Moved} devices moved, {slots.Added} added, "
            + $"{slots.Removed} removed, and {slots.Adjusted} given another station or power";
        if (slots.Failing > 0)
        {
            yield return $"slots     until then, no slot works for {Words.Count(slots.Failing, "device")}";
        }
    }

    private static async Task AuditAsync(ParseResult parsed, string network, CancellationToken cancellation)
    {
        var request = parsed.ToMessage<ListAuditTrailRequest>(CommonOptions.NetworkName, AuditText);
        var pages = new Stack<ListAuditTrailResponse>();
        do
        {
            pages.Push(
                await parsed.CallAsync((silo, options) => silo.ListAuditTrailAsync(request, options), cancellation));
            request.Before = pages.Peek().EarlierChanges;
        }
        while (request.Before > 0);

        var trail = new ListAuditTrailResponse { Changes = { pages.SelectMany(page => page.Changes) } };
        parsed.Print(
            trail.ToJson(),
            Summaries.Columns(
                ["time", "who", "what"],
                trail.Changes.Select(each => new[] { Words.Time(each.UnixMs), each.Who, each.What })));
    }
}
