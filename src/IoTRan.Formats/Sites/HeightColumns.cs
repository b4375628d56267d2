using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads the z and the floor that any table of positions may have.</summary>
internal sealed class HeightColumns
{
    private static readonly string[] Names =
    [
        "z", "height", "antennaheight", "posz", "positionz", "pointz", "coordz", "zpos", "zposition", "zcoord",
        "zcoordinate",
    ];

    private static readonly string[] Units = ["", "m", "metres", "meters", "km", "ft", "feet"];

    private readonly BlockTable _table;
    private readonly double _metresPerHeight;

    /// <param name="table">Of positions.</param>
    /// <param name="unit">Of its x and y.</param>
    public HeightColumns(Table table, PositionUnit unit)
    {
        _table = new BlockTable(table).WithOptional(Height, Floor);
        string name = _table.Has(Height) ? ColumnNames.Plain(_table.WrittenName(Height)) : "";
        PositionUnit? named = Names.Where(each => name.StartsWith(each, StringComparison.Ordinal))
            .Select(each => PositionUnit.Named(name[each.Length..]))
            .FirstOrDefault(each => each is not null);

        // Beside degrees or kilometres, a bare height is in metres.
        _metresPerHeight = (named ?? (unit == PositionUnit.Feet ? unit : PositionUnit.Metre)).Metres ?? 1;
    }

    public static BlockColumn Height { get; } =
        new("z", [.. Names.SelectMany(name => Units.Select(unit => name + unit))]);

    public static BlockColumn Floor { get; } = new("floor", "floornumber", "floorno", "storey", "story");

    /// <summary>The site at the row's height and floor, as far as it gives them.</summary>
    public Site WithHeight(Site site, TableRow row) => site with
    {
        HeightM = _table.Gives(row, Height) ? ReadHeightM(row) : null,
        Floor = _table.Gives(row, Floor) ? ReadFloor(row) : null,
    };

    private double ReadHeightM(TableRow row)
    {
        double heightM = _table.Number(row, Height, mayHaveThousands: false) * _metresPerHeight;
        return Math.Abs(heightM) <= StationValidator.LargestHeightM
            ? heightM
            : throw Fault(row, Height, "is out of range. Give the height in metres");
    }

    private int ReadFloor(TableRow row) =>
        RssiCells.Roughly(_table.Text(row, Floor)) is { } floor
        && double.IsInteger(floor) && Math.Abs(floor) <= StationValidator.HighestFloor
            ? (int)floor
            : throw Fault(row, Floor, "is no floor. Give a whole number, such as 0 for the ground and -1 below it");

    private BadLineException Fault(TableRow row, BlockColumn column, string problem) => _table.Fault(
        row,
        column,
        $"{problem}, or leave the column out with --column other={UserText.Quote(_table.WrittenName(column))}.");
}
