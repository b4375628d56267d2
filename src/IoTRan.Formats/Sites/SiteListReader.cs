using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads a table or GeoJSON of sites, on a plane or in degrees. Several may share a position.</summary>
public sealed class SiteListReader
{
    private readonly TextInput _input;
    private readonly Table _table;
    private readonly SiteColumns _columns;
    private readonly PositionUnit _unit;
    private readonly HeightColumns _heights;

    // Only a shared band uses details, and goes without positions.
    private readonly DetailColumns? _details;

    private SiteListReader(TextInput input, bool isShared)
    {
        _input = input;
        Table? placed = GeoJsonPoints.Recognises(input) ? GeoJsonPoints.Read(input) : Find(input);
        _table = placed ?? (isShared ? IdList.Find(input) : null) ?? throw Unrecognised.Input(
            input,
            "no header names the positions. Start the file with id,x,y (metres) or id,latitude,longitude"
            + (isShared ? ", or with id if there are none.\n" : ".\n")
            + "Or name its columns, as in --column latitude=NAME, or --header id,x,y if it has no header.");
        string[] header = _table.Header.Fields;
        _columns = SiteColumns.Of(header, input.Options) ?? SiteColumns.OfIds(header, input.Options)!;
        _unit = _columns.Unit ?? PositionUnit.Metre;
        _heights = new HeightColumns(_table, _unit);
        _details = isShared ? new DetailColumns(_table) : null;
    }

    /// <summary>Null unless a header names both coordinates.</summary>
    public static Table? Find(TextInput input) => Table.Find(input, header => SiteColumns.Of(header, input.Options) is not null);

    public static FileRows<Site> Parse(TextInput input) => SitesOf(Parse(input, isShared: false));

    /// <summary>For a shared band it reads details too, and positions may be missing.</summary>
    public static FileRows<ListedStation> Parse(TextInput input, bool isShared) =>
        new SiteListReader(input, isShared).Read(InputLimits.Sites, isReferredTo: false);

    /// <summary>A list for planning. Other files refer to its ids, so a bad id is a fault like any other.</summary>
    public static FileRows<Site> ParseStations(TextInput input) =>
        SitesOf(new SiteListReader(input, isShared: false).Read(StationValidator.MostStations, isReferredTo: true));

    /// <summary>Likewise for a shared band.</summary>
    public static FileRows<ListedStation> ParseShared(TextInput input) =>
        new SiteListReader(input, isShared: true).Read(StationValidator.MostStations, isReferredTo: true);

    private static FileRows<Site> SitesOf(FileRows<ListedStation> file) =>
        new([.. file.Rows.Select(station => station.Site)], file.Skipped, file.Warnings);

    private FileRows<ListedStation> Read(int mostSites, bool isReferredTo)
    {
        CheckHeader();
        List<SiteRow> rows = ReadRows(mostSites);
        var style = new NumberStyle(_table, rows.SelectMany(row => new[] { row.X, row.Y }), _unit != PositionUnit.Degrees);

        // A column that only may name the sites, such as "name" or "cell", is left to SiteIds' judgement.
        bool mustBeKey = !_columns.HasPositions || _input.Options.Chooses("id")
            || (isReferredTo && BlockColumn.Station.PlacesIn(_table.Header.Fields).Intersect(_columns.Ids.Take(1)).Any());
        Dictionary<string, int>? idLines = mustBeKey ? [] : null;
        var badRows = new BadRows(_input);
        List<(SiteRow Row, ListedStation Station)> good = [];
        foreach (SiteRow row in rows)
        {
            try
            {
                good.Add((row, ReadSite(row, style, idLines)));
            }
            catch (BadLineException fault)
            {
                badRows.Add(row.Line, fault);
            }
        }

        badRows.RefuseUnlessSkipped(good.Count);
        string[] idColumns = [.. _columns.Ids.Select(column => _table.WrittenNames[column])];
        IEnumerable<string> ids = SiteIds.Choose(_input, idColumns, [.. good.Select(each => each.Row)]);
        ListedStation[] stations = [.. good.Zip(ids, (each, id) => each.Station.Named(id))];
        CheckPositions(stations);
        return new FileRows<ListedStation>(stations, badRows.Count, badRows.Warnings);
    }

    private void CheckPositions(ListedStation[] stations)
    {
        Site[] placed = [.. stations.Where(station => station.HasPosition).Select(station => station.Site)];
        if (placed.Length > 0)
        {
            PositionChecks.Check(_input, placed, isUnitKnown: _columns.Unit is not null);
        }

        if (_columns.HasPositions && placed.Length < stations.Length)
        {
            string first = UserText.Quote(stations.First(station => !station.HasPosition).Site.Id);
            _input.Warn($"{_input.Name}: no position for {stations.Length - placed.Length} of the stations, such as {first}.");
        }
        else if (!_columns.HasPositions && IdList.OtherColumns(_table).Take(2).ToArray() is [var one, var other])
        {
            _input.Warn($"{_input.Name}: read as ids with no positions. If columns such as {UserText.Quote(one)} and "
                + $"{UserText.Quote(other)} hold them, give --column x=NAME --column y=NAME.");
        }
    }

    private void CheckHeader()
    {
        if (ColumnNames.UnmetChoices(_table, SiteColumns.Roles).FirstOrDefault() is { } unmet)
        {
            throw new BadInputException($"{unmet} Check its spelling.");
        }

        if (new[] { _columns.X, _columns.Y }.FirstOrDefault(columns => columns.Length > 1) is { } rivals)
        {
            string[] roles = _unit == PositionUnit.Degrees ? ["longitude", "latitude"] : ["x", "y"];
            throw new BadInputException(
                $"{_input.Name}, line {_table.Header.Line}: {string.Join(" and ", rivals.Take(2).Select(ColumnName))} name "
                + $"the same coordinate. Choose one with --column {roles[rivals == _columns.X ? 0 : 1]}=NAME.");
        }
    }

    private List<SiteRow> ReadRows(int mostSites)
    {
        List<SiteRow> rows = [];
        TableRow? last = null;
        foreach (TableRow row in _table.Scan())
        {
            rows.Add(rows.Count < mostSites
                ? ReadRow(row, number: rows.Count + 1)
                : throw new BadInputException($"{_input.Name}: more than {mostSites} sites. Cut out the region you need."));
            last = row;
        }

        // A spreadsheet's row of sums would read as one more site.
        if (rows.Count > 1 && ColumnNames.Plain(last![0]) is "total" or "totals" or "sum")
        {
            string message = $"{_input.Name}, line {last.Line}: left out as a row of totals. Rename it if it is a site.";
            _input.Skipped.Add("row of totals", message);
            _input.Warn(message);
            rows.RemoveAt(rows.Count - 1);
        }

        if (_columns.HasPositions)
        {
            _input.Layout["x_column"] = _table.WrittenNames[_columns.X[0]];
            _input.Layout["y_column"] = _table.WrittenNames[_columns.Y[0]];
            _input.Layout["units"] = _unit.Name;
        }

        return rows.Count > 0
            ? rows
            : throw new BadInputException($"{_input.Name}, line {_table.Header.Line}: no sites follow the header. Add some.");
    }

    private SiteRow ReadRow(TableRow row, int number)
    {
        (string x, string y) = _columns.HasPositions ? (row[_columns.X[0]], row[_columns.Y[0]]) : ("", "");
        string[] ids = Array.ConvertAll(_columns.Ids, column => row[column]);
        var site = new SiteRow(number, row.Line, x, y, ids) { Fault = _table.ShapeFault(row) };
        try
        {
            return site.Fault is not null ? site : site with
            {
                Site = _heights.WithHeight(site.Site, row),
                Details = _details?.Read(row) ?? site.Details,
            };
        }
        catch (BadLineException fault)
        {
            return site with { Fault = fault };
        }
    }

    private ListedStation ReadSite(SiteRow row, NumberStyle style, Dictionary<string, int>? idLines)
    {
        if (row.Fault is not null)
        {
            throw row.Fault;
        }

        bool hasPosition = _details is null || row.X.Length > 0 || row.Y.Length > 0;
        Site site = hasPosition
            ? row.Site with
            {
                X = Coordinate(row, _columns.X[0], style),
                Y = Coordinate(row, _columns.Y[0], style),
                InDegrees = _unit == PositionUnit.Degrees,
            }
            : row.Site;
        if (idLines is not null && !StationValidator.IsUsableId(row.Ids[0]))
        {
            throw Fault(_columns.Ids[0], row.Ids[0], "cannot be an id.", "bad id");
        }

        return idLines is null || idLines.TryAdd(row.Ids[0], row.Line)
            ? new ListedStation(site, hasPosition, row.Details)
            : throw Fault(_columns.Ids[0], row.Ids[0], $"is also the id on line {idLines[row.Ids[0]]}.", "repeated id");
    }

    private double Coordinate(SiteRow row, int column, NumberStyle style)
    {
        bool isX = column == _columns.X[0];
        string text = isX ? row.X : row.Y;
        if (text.Length == 0)
        {
            throw Fault(column, text, "is empty. Give the position.", "no position");
        }

        double? spelledOut = _unit.Metres is null ? Angles.Read(text, isLongitude: isX) : null;
        if (style.Read(spelledOut is null ? text : "0", row.Line, out double number) is { } problem)
        {
            throw Fault(column, text, problem, "position is not a number");
        }

        double value = spelledOut ?? (number * (_unit.Metres ?? 1));
        double most = _unit.Metres is not null ? InputLimits.FurthestM : isX ? 180 : 90;
        if (Math.Abs(value) > most)
        {
            string advice = _unit.Metres is null ? $"Give degrees from -{most} to {most}, or --units metres." : "Check it.";
            throw Fault(column, text, $"is out of range. {advice}", "position out of range");
        }

        return value;
    }

    private BadLineException Fault(int column, string text, string problem, string reason) =>
        BadLineException.InField(_table.WrittenNames[column], text, problem, reason);

    private string ColumnName(int column) => UserText.Quote(_table.WrittenNames[column]);
}
