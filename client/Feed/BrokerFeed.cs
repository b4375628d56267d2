using System.Text;
using IoTRan.Adapters.Mqtt;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;

namespace IoTRan.Cli;

/// <summary>
/// The feed behind a broker. Radios' lines and LoRaWAN uplinks wait apart, so that a flood of uplinks delays no
/// measurement.
/// </summary>
internal sealed class BrokerFeed(FeedSettings settings, RadioAgent agent, FeedPrinter printer, FeedLog log)
{
    private const int QueueBytes = 64 << 20;
    private const string Retained = "the broker had retained it, so its age is unknown. Publish it without retain.";
    private const string NoUplink = "a message on an uplink's topic is none of ChirpStack or The Things Stack.";

    private static readonly TimeSpan SettleLimit = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan WindUpLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan DropNoticeGap = TimeSpan.FromSeconds(10);

    private readonly FeedTopics _topics = new(settings.Network);
    private readonly MessageQueue _reports = new(QueueBytes);
    private readonly MessageQueue _uplinks = new(QueueBytes);
    private long _lines;
    private long _uplinkLines;

    private long Dropped => _reports.Dropped + _uplinks.Dropped;

    public static async Task RunAsync(
        FeedSettings settings, BrokerAddress address, IEnumerable<string> uplinkTopics, TextWriter output,
        TextWriter error,
        CancellationToken cancellation)
    {
        var log = new FeedLog(error, settings.InputName);
        var topics = new FeedTopics(settings.Network);
        Subscription[] subscriptions =
            [new(topics.Reports, IsAcknowledged: true), .. uplinkTopics.Select(each => new Subscription(each))];
        var broker = new BrokerConnection(address, subscriptions, log.Say);
        var freshness = new ReportFreshness(settings.Time);
        var outbox = new DecisionOutbox(broker, topics, freshness);
        var printer = new FeedPrinter(output, log) { Relay = outbox };
        await using var agent = new RadioAgent(
            settings.Servers, settings.Network, printer, allocatorOnly: settings.IsAllocatorOnly,
            sensorOnly: settings.IsSensorOnly, radiosConfirm: true);
        var feed = new BrokerFeed(settings, agent, printer, log);
        outbox.Retained += decision => agent.Confirm(decision.Station, decision.Stamp);
        broker.Received += feed.Sort;

        using var stop = new CancellationTokenSource();
        Task sendingUplinks = feed.SendUplinksAsync(stop.Token);
        try
        {
            await await Task.WhenAny(
                broker.RunAsync(stop.Token), outbox.RunAsync(stop.Token), feed.SendReportsAsync(freshness, stop.Token),
                feed.AnnounceDropsAsync(stop.Token), sendingUplinks, agent.ListenerFailure).WaitAsync(cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is its usual end. The uplinks that have come still count.
            feed._uplinks.Complete();
            await Task.WhenAny(sendingUplinks, Task.Delay(WindUpLimit, CancellationToken.None));
        }
        catch (IOException) when (agent.ListenerFailure.IsFaulted)
        {
            log.Say("Standard output is closed, so the feed ends.");
        }
        finally
        {
            feed._uplinks.Complete();
            await stop.CancelAsync();
        }

        log.SumUp(agent.DroppedReports + agent.WaitingWindows + feed.Dropped);
    }

    private static bool IsUplink(string text) =>
        text.AsSpan().TrimStart().StartsWith('{') && LoRaParser.Resembles(text) && !FeedLineParser.Resembles(text);

    // By the topic alone, as the broker's connection waits meanwhile.
    private void Sort(BrokerMessage message)
    {
        bool isReport = message.Topic == _topics.Reports;
        if (isReport || !message.Topic.StartsWith("iotran/", StringComparison.Ordinal))
        {
            (isReport || message.IsRetained ? _reports : _uplinks).Add(message);
        }
    }

    // What is no uplink stays out of their reader, where it could pass for a sweep, or for a report that nobody has
    // checked.
    private List<InputLine> UplinksAmong(List<BrokerMessage> messages)
    {
        List<InputLine> uplinks = [];
        foreach (BrokerMessage message in messages)
        {
            string text = Encoding.UTF8.GetString(message.Payload);
            if (IsUplink(text))
            {
                uplinks.Add(LineReader.OneLine(++_uplinkLines, text));
            }
            else
            {
                _reports.Add(message);
            }
        }

        return uplinks;
    }

    private async Task SendUplinksAsync(CancellationToken cancellation)
    {
        var input = new FeedInput(settings, _uplinks.TakeBatches().Select(UplinksAmong), agent, log);
        await input.IsSweepAsync(cancellation);
        await foreach (FeedLine line in input.ReadReportsAsync(cancellation))
        {
            foreach (Report report in line.Reports)
            {
                await agent.ReportAsync(report, cancellation);
            }
        }

        await agent.FlushAsync(cancellation);
    }

    private async Task SendReportsAsync(ReportFreshness freshness, CancellationToken cancellation)
    {
        // What is too old depends on the network.
        await agent.WaitForNetworkAsync(cancellation);
        while (await _reports.TakeAsync(cancellation) is { } message)
        {
            foreach (string text in LinesOf(message))
            {
                foreach (Report report in Read(text, message, freshness, cancellation))
                {
                    bool wouldBlock = report.Activity is not null && !agent.HasRoomForActivity(report.Station);
                    await agent.ReportAsync(wouldBlock ? log.Overflow(report) : report, cancellation);
                }
            }
        }
    }

    // A message is some lines, each a whole object, or else one object on several lines.
    private string[] LinesOf(BrokerMessage message)
    {
        string text = Encoding.UTF8.GetString(message.Payload).TrimStart('\uFEFF');
        string[] lines =
            text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        bool isOneObject =
            lines is [['{', ..] first, var second, ..] && !first.EndsWith('}') && !second.StartsWith('{');
        return isOneObject || message.Topic != _topics.Reports ? [text] : lines;
    }

    private IReadOnlyList<Report> Read(
        string text, BrokerMessage message, ReportFreshness freshness, CancellationToken cancellation)
    {
        long number = ++_lines;
        try
        {
            if (message.IsRetained)
            {
                throw new BadLineException(Retained);
            }

            if (message.Topic != _topics.Reports)
            {
                throw new BadLineException(text.Any(JsonMessages.IsBinary) ? JsonMessages.Protobuf : NoUplink);
            }

            if (IsUplink(text))
            {
                _uplinks.Add(message with { Payload = Encoding.UTF8.GetBytes(text) });
                return [];
            }

            FeedLine line = FeedLineParser.Parse(text, settings.Station, settings.OffsetDb);
            TakeAnswers(line, cancellation);
            line.Reports.ToList().ForEach(report => report.Id = (ulong)number);
            return freshness.Check(line, text, message, agent.Welcome!) is { } fault
                ? throw new BadLineException(fault)
                : line.Reports;
        }
        catch (BadLineException fault)
        {
            return [log.Unreadable(number, fault.Message)];
        }
    }

    private void TakeAnswers(FeedLine line, CancellationToken cancellation)
    {
        if (line.Confirmed is { } stamp)
        {
            agent.Confirm(line.Station, stamp);
        }

        if (line.ConfirmedOrders is var (node, version))
        {
            agent.ConfirmUplink(node, version);
        }

        // Reading goes on, since the confirmations that it waits for come the same way.
        if (line.Settle is { } request)
        {
            _ = SettleAsync(request, cancellation);
        }
    }

    private async Task SettleAsync(uint request, CancellationToken cancellation) =>
        printer.OnSettled(request, await agent.SettleAsync(SettleLimit, cancellation));

    private async Task AnnounceDropsAsync(CancellationToken cancellation)
    {
        for (long announced = 0; ; await Task.Delay(DropNoticeGap, cancellation))
        {
            if (Dropped > announced)
            {
                log.Say($"Dropped {announced = Dropped} messages so far, which came faster than they could be used.");
            }
        }
    }
}
