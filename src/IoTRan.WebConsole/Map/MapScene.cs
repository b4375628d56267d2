namespace IoTRan.WebConsole.Map;

/// <summary>A reading as marks, links and a legend. A station is its place in the layout's lists.</summary>
internal sealed class MapScene
{
    private const double LossStep = 0.05;

    // Steps of this many degrees keep hues far apart, however many channels are in use.
    private const double GoldenAngle = 137.5;

    private static readonly Mark NoChannel = new("square", "var(--text)");

    private readonly MapReading _reading;
    private readonly StationView?[] _views;
    private readonly UseMarks _use;
    private readonly int[] _shown;

    public MapScene(MapReading reading)
    {
        Dictionary<string, StationView> byId = reading.Stations.ToDictionary(station => station.Id);
        (_reading, _use) = (reading, new UseMarks(reading));
        _views = [.. reading.Layout.Ids.Select(byId.GetValueOrDefault)];

        // A station whose floor is not given is on them all.
        IEnumerable<int> elsewhere = reading.Layout.Floors
            .Where(floor => reading.Floor is not null && floor.Number != reading.Floor)
            .SelectMany(floor => floor.Stations, (_, station) => (int)station);
        _shown = [.. Enumerable.Range(0, _views.Length).Except(elsewhere)];
        Func<int, Mark> markOf = reading.Look switch
        {
            MapLooks.Band => ByBand(),
            MapLooks.Channel => ByChannel(),
            MapLooks.ExpectedLoss => ByLoss(),
            _ => ByUse(),
        };
        Dictionary<Mark, int> palette = [];
        MarkOf = [.. Enumerable.Repeat(-1, _views.Length)];
        foreach (int station in _shown)
        {
            Mark mark = markOf(station);
            palette.TryAdd(mark, palette.Count);
            MarkOf[station] = palette[mark];
        }

        Marks = [.. palette.Keys];
        LinkThoseThatHearEachOther();
        ExplainTheRest();
    }

    public Mark[] Marks { get; }

    /// <summary>Each station's place in <see cref="Marks"/>, or -1 if it is on another floor.</summary>
    public int[] MarkOf { get; }

    /// <summary>
    /// In a shared network: pairs of stations, one pair after the other. The layout's rest on positions.
    /// </summary>
    public List<int> HeardLinks { get; } = [];

    /// <summary>Those of them whose stations are on one channel.</summary>
    public List<int> SharingLinks { get; } = [];

    public List<LegendKey> Legend { get; } = [];

    private static bool IsInDoubt(StationView? view) =>
        view is not null && (view.Confirmed.Count < view.Channels.Count || view.Leaving.Count > 0);

    private static string NumberOf(StationView view) =>
        $"{view.Channels[0]}{(view.Channels.Count > 1 ? "+" : "")}{(IsInDoubt(view) ? "?" : "")}";

    private Func<int, Mark> ByUse()
    {
        Legend.AddRange(_use.LegendOf(_shown));
        return _use.MarkOf;
    }

    private Func<int, Mark> ByBand()
    {
        uint[] bands = [.. _reading.Layout.Bands];
        uint last = bands.DefaultIfEmpty().Max();
        Legend.Add(LegendKey.Ramp("Sensing band", "0", $"{last}"));
        return station =>
            new Mark("disc", null) { Ramp = bands[station] / Math.Max(last, 1.0), Note = $"band {bands[station]}" };
    }

    private Func<int, Mark> ByChannel()
    {
        List<uint> inUse = [.. _reading.Stations.ByChannel([]).Keys];
        string InkOf(uint channel) => $"oklch(78% 0.14 {250 + (GoldenAngle * inUse.IndexOf(channel))})";

        IEnumerable<StationView> shown = _shown.Select(station => _views[station]).OfType<StationView>();
        foreach ((uint channel, List<StationView> on) in shown.ByChannel([]))
        {
            string remark = _reading.Layout.Allowed.Contains(channel) ? "" : ", not allowed";
            Legend.Add(new LegendKey("●", InkOf(channel), $"channel {channel}{remark}: {Number(on.Count)}"));
        }

        return Numbered(view => new Mark("disc", InkOf(view.Channels[0])));
    }

    private Func<int, Mark> ByLoss()
    {
        // Over all floors, so that a colour means the same on each.
        double worst = _reading.Stations.Select(view => view.ExpectedLoss).Append(LossStep).Max();
        double most = LossStep * Math.Ceiling(worst / LossStep);
        Legend.Add(LegendKey.Ramp("Expected loss", "0", Percent(most)));
        return Numbered(view => new Mark("disc", null)
        {
            Ramp = Math.Round(view.ExpectedLoss / most, 2),
            Note = Loss(view.ExpectedLoss),
        });
    }

    // With the channel's number in each disc, so that colour is never the only sign.
    private Func<int, Mark> Numbered(Func<StationView, Mark> markOf)
    {
        AddCount("■", "text", "no channel", _shown.Count(station => _views[station]?.Channels is null or []));
        AddCount("?", "orange", "not confirmed by its radio", _shown.Count(station => IsInDoubt(_views[station])));
        return station => _views[station] is { Channels: not [] } view
            ? markOf(view) with { Text = NumberOf(view) }
            : NoChannel;
    }

    private void LinkThoseThatHearEachOther()
    {
        Dictionary<string, int> places =
            _reading.Layout.Ids.Index().ToDictionary(each => each.Item, each => each.Index);
        for (int one = 0; one < _views.Length; one++)
        {
            // Either end knows of a link, so one end is enough.
            IEnumerable<int> heard = (_views[one]?.Neighbours ?? []).Select(id => places.GetValueOrDefault(id));
            foreach (int other in heard.Where(other => other > one))
            {
                HeardLinks.AddRange(one, other);
                bool share = _reading.Look == MapLooks.Use
                    ? _use.Holds(one) && _use.Holds(other)
                    : _views[one]!.Channels.Intersect(_views[other]?.Channels ?? []).Any();
                SharingLinks.AddRange(share ? [one, other] : []);
            }
        }
    }

    private void ExplainTheRest()
    {
        GetLayoutResponse layout = _reading.Layout;
        if (SharingLinks.Count > 0)
        {
            Legend.Add(LegendKey.Of("━━", "red", "neighbours that share a channel"));
        }

        string where = layout.Shared ? "spread out" : "on a circle";
        AddCount("◌", "muted", $"no position, so {where}", layout.Unplaced.Count(station => MarkOf[station] >= 0));
        AddCount("◎", "red", "added incumbents", _reading.Incumbents.Count);
    }

    private void AddCount(string symbol, string colour, string text, int amount)
    {
        if (amount > 0)
        {
            Legend.Add(LegendKey.Of(symbol, colour, $"{text}: {Number(amount)}"));
        }
    }
}
