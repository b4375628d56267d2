using IoTRan.Radio;

namespace IoTRan.Formats;

public sealed record PositionRow(bool IsStation, Site Site);

/// <summary>Reads kind,id,x,y, with z or floor if it has them: where stations and devices stand, in metres.</summary>
public static class PositionsReader
{
    private static readonly BlockColumn Kind = new("kind", "type");
    private static readonly BlockColumn Id = new("id", "name");
    private static readonly BlockColumn X = new("x", "xm", "easting");
    private static readonly BlockColumn Y = new("y", "ym", "northing");

    /// <summary>A site list may have a type too, so the first rows must call themselves stations or devices.</summary>
    public static bool Recognises(TextInput input) => BlockTable.Find(input, Kind, Id, X, Y) is { } table
        && table.Mostly(row => row[Kind.PlacesIn(table.Header.Fields)[0]].ToLowerInvariant() is "station" or "device");

    public static FileRows<PositionRow> Parse(TextInput input)
    {
        var table = new BlockTable(input, Kind, Id, X, Y);
        var heights = new HeightColumns(table.Table, PositionUnit.Metre);

        bool IsStation(TableRow row) => table.Text(row, Kind).ToLowerInvariant() switch
        {
            "station" => true,
            "device" => false,
            _ => throw table.Fault(row, Kind, "is neither station nor device."),
        };

        double Metres(TableRow row, BlockColumn column) =>
            table.Number(row, column) is >= -InputLimits.FurthestM and <= InputLimits.FurthestM and var metres
                ? metres
                : throw table.Fault(row, column, "is further than any place on Earth. Give metres.");

        return table.Read(
            row => new PositionRow(
                IsStation(row), heights.WithHeight(new Site(table.Id(row, Id), Metres(row, X), Metres(row, Y)), row)),
            row => (row.IsStation, row.Site.Id),
            "kind and id");
    }
}
