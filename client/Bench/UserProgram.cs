using System.Buffers;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Running;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Studies.Outside;

namespace IoTRan.Cli.Bench;

/// <summary>Speaks the feed's lines with a user's program, in turns.</summary>
/// <param name="process">Ends with this.</param>
/// <param name="label">Names the program, its way and the seed.</param>
/// <param name="patience">For one turn, in real time.</param>
/// <param name="cancellation">The run's.</param>
internal sealed class UserProgram(ChildProcess process, string label, TimeSpan patience, CancellationToken cancellation)
    : IOutsideProgram
{
    // Ctrl-C reaches the program too, which may end of it before the run has heard.
    private static readonly TimeSpan SignalDelay = TimeSpan.FromMilliseconds(100);

    private readonly StringBuilder _news = new();
    private uint _turn;
    private long _linesRead;

    public void TellStart(int seed, IReadOnlyList<Loop> loops, Network network) => Tell(new JsonObject
    {
        ["start"] = new JsonObject
        {
            ["seed"] = seed,
            ["decides"] = loops.Select(WayParser.KindOf).ToJsonArray(),
            ["network"] = JsonNode.Parse(NetworkFileWriter.Write(network)),
        },
    });

    public void TellVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief brief) =>
        Tell(new JsonObject { ["station"] = station, ["verdicts"] = FeedPrinter.VerdictsOf(free, busy, brief) });

    public void TellPreambles(string station, uint count) =>
        Tell(new JsonObject { ["station"] = station, ["preambles"] = count });

    public void TellReport(Report report, long unixMs)
    {
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line);
        FeedLineWriter.Write(json, report, unixMs);
        _news.Append(Encoding.UTF8.GetString(line.WrittenSpan)).Append('\n');
    }

    public void Settle(long unixMs, Action<MethodLine> take, Action check)
    {
        Tell(new JsonObject { ["settle"] = ++_turn, ["unix_ms"] = unixMs });
        process.Write(_news.ToString());
        _news.Clear();
        var clock = Stopwatch.StartNew();
        try
        {
            MethodLine line;
            while ((line = NextLine(clock)).Settle is null)
            {
                take(line);
            }

            if (line.Settle != _turn)
            {
                throw new BadLineException($"settle: this is turn {_turn}, not {line.Settle}. Answer each once.");
            }

            check();
        }
        catch (BadLineException fault)
        {
            throw Failure($", line {_linesRead} of its output: {fault.Message}");
        }
    }

    public void Dispose() => process.Dispose();

    private void Tell(JsonObject line) => _news.Append(line.ToLine()).Append('\n');

    private MethodLine NextLine(Stopwatch clock)
    {
        while (process.ReadLine(patience - clock.Elapsed) is { } text)
        {
            _linesRead++;
            if (text.Length > 0)
            {
                return MethodLineParser.Parse(text);
            }
        }

        string when = $"in turn {_turn}, after {Words.Count(_linesRead, "line")} of output";
        if (!process.HasClosedOutput)
        {
            throw Failure(
                $": no end of its answer within {patience.TotalSeconds} s, {when}.\n"
                + $"Write {{\"settle\": {_turn}}} and flush, or raise {ProgramOptions.TimeoutName}.");
        }

        string end = process.WaitForExitCode() is { } code ? $"ended with exit code {code}" : "closed its output";
        cancellation.WaitHandle.WaitOne(SignalDelay);
        cancellation.ThrowIfCancellationRequested();
        throw Failure($": it {end} {when}. It must run until its input ends.");
    }

    private ControllerException Failure(string rest)
    {
        process.Kill();
        return new ControllerException($"Program {label}{rest}");
    }
}
