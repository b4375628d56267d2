using System.Globalization;
using System.Text.Json.Nodes;

namespace IoTRan.Tests.Support;

/// <summary>iotran feed behind radios that report the levels they are given ten times a second.</summary>
internal sealed class LiveFeed : IDisposable
{
    private readonly Dictionary<string, double[]> _levelsDbm = [];
    private readonly Lock _gate = new();
    private readonly Timer _timer;

    public LiveFeed(SiloProcess silo, string network, bool isKillable = false)
    {
        Program = isKillable ? silo.IotranProcess("feed", network, "-") : silo.Iotran("feed", network, "-");
        _timer = new Timer(_ => Report(), null, 0, 100);
    }

    public RunningProgram Program { get; }

    public IEnumerable<JsonNode> Decisions =>
        Program.Lines.Select(line => JsonNode.Parse(line)!).Where(line => line["channels"] is not null);

    /// <summary>With no levels, the station stops reporting.</summary>
    public void Measure(string station, params double[] dbm)
    {
        lock (_gate)
        {
            _levelsDbm[station] = dbm;
        }
    }

    public void Write(string line)
    {
        lock (_gate)
        {
            Program.WriteLine(line);
        }
    }

    public JsonNode? LastDecisionOf(string station) =>
        Decisions.LastOrDefault(line => (string?)line["station"] == station);

    public int[] ChannelsOf(string station) => LastDecisionOf(station)?["channels"].Numbers() ?? [];

    /// <summary>The decisions after which two of these stations held one channel.</summary>
    public IEnumerable<string> ConflictsAmong(params string[] stations)
    {
        Dictionary<string, int[]> held = [];
        foreach (JsonNode decision in Decisions.Where(line => stations.Contains((string?)line["station"])))
        {
            held[(string)decision["station"]!] = decision["channels"].Numbers();
            if (held.Values.SelectMany(channels => channels).CountBy(channel => channel).Any(count => count.Value > 1))
            {
                yield return decision.ToJsonString();
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _timer.Dispose();
            _levelsDbm.Clear();
        }

        Program.Dispose();
    }

    private void Report()
    {
        lock (_gate)
        {
            if (Program.HasExited)
            {
                return;
            }

            try
            {
                foreach ((string station, double[] dbm) in _levelsDbm.Where(radio => radio.Value.Length > 0))
                {
                    string levels = string.Join(',', dbm.Select(level => level.ToString(CultureInfo.InvariantCulture)));
                    Write($$$"""{"station": "{{{station}}}", "energy": {"first_channel": 0, "dbm": [{{{levels}}}]}}""");
                }
            }
            catch (Exception failure) when (failure is IOException or ObjectDisposedException)
            {
                // The feed has just ended. Thrown from a timer, this would end the whole run of tests.
                _levelsDbm.Clear();
            }
        }
    }
}

internal static class JsonLists
{
    public static int[] Numbers(this JsonNode? list) => [.. list!.AsArray().Select(number => (int)number!)];
}
