using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>
/// A table of ot-ctl's scan energy, discover or scan. Its columns differ between versions, so its header decides.
/// </summary>
internal sealed class OpenThreadTable(string[] columns)
{
    // OpenThread's mark for a level that the radio could not read.
    private const int InvalidRssi = 127;

    private static readonly string[] NameColumns = ["Network Name", "Extended PAN", "PAN"];
    private static readonly ChannelNumbers Channels = new(StandardBand.Ieee802154);

    public bool ListsNetworks => columns.Contains("dBm");

    /// <summary>Null for any other line. A prompt may stand before it.</summary>
    public static OpenThreadTable? OfHeader(string line) =>
        line.Contains("Ch", StringComparison.Ordinal)
        && line.Split('|', StringSplitOptions.TrimEntries) is [_, .. var cells, ""]
        && cells is ["Ch", "RSSI"] or [.., "PAN", "MAC Address", "Ch", "dBm", "LQI"]
            ? new OpenThreadTable(cells)
            : null;

    /// <exception cref="BadLineException">The row is malformed.</exception>
    public void AddRow(InputLine line, SurveyRecords found)
    {
        string[] cells = CellsOf(line.Text);
        string Cell(string column) => cells[Array.IndexOf(columns, column)];
        BadLineException Fault(string column, string problem) =>
            BadLineException.InField(column, Cell(column), problem, "malformed");

        ListedChannel channel = PlainNumber.Read(Cell("Ch")) is { } number && Channels.Has(number)
            ? StandardBand.Ieee802154.Channel((int)number)
            : throw Fault("Ch", Channels.Problem);
        string level = ListsNetworks ? "dBm" : "RSSI";
        switch (PlainNumber.Read(PlainNumber.WithUsualMarks(Cell(level))))
        {
            case InvalidRssi:
                found.Skip(line.Number, "no level", "the radio could not read a level.");
                break;
            case >= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm and double dbm when ListsNetworks:
                found.Networks.Add(
                    new(Cell("MAC Address"), [.. NameColumns.Intersect(columns).Select(Cell)], channel, dbm));
                break;
            case >= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm and double dbm:
                found.Peaks.Add(new EnergyPeak(channel, dbm));
                break;
            default:
                throw Fault(level, "is no level in dBm.");
        }
    }

    // A network's name may have bars in it.
    private string[] CellsOf(string row)
    {
        string[] cells = row.Split('|') is [_, .. var inner, ""] ? inner : [];
        (int name, int extra) = (Array.IndexOf(columns, NameColumns[0]), cells.Length - columns.Length);
        if (extra > 0 && name >= 0)
        {
            cells =
                [.. cells[..name], string.Join('|', cells[name..(name + extra + 1)]), .. cells[(name + extra + 1)..]];
        }

        return cells.Length == columns.Length
            ? Array.ConvertAll(cells, cell => cell.Trim())
            : throw new BadLineException(
                $"the row does not have the {columns.Length} columns of its header. Save it whole.");
    }
}
