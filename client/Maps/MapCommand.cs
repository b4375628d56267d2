using System.CommandLine;
using System.Text.Json.Nodes;
using IoTRan.Cli.Plan;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Spectrum.Maps;

namespace IoTRan.Cli.Maps;

/// <summary>iotran map: one channel's radio environment map, from files or from a live network.</summary>
internal static class MapCommand
{
    private const int DefaultColumns = 100;
    private const int MostColumns = 500;

    private static readonly Argument<string> Network = new("NETWORK")
    {
        Description = "A live network. Without it, give --stations and --energy.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private static readonly Option<string> Stations = PlanOptions.Stations();
    private static readonly Option<string> Energy = PlanOptions.Energy();
    private static readonly Option<int?> Channel =
        NumberOption.Within("--channel", "C", 0, BandPlan.MostChannels - 1, "The channel to map.").Needed();

    private static readonly Option<int?> Columns =
        NumberOption.Within("--columns", "N", 1, MostColumns, $"Cells from west to east. Default: {DefaultColumns}.");

    private static readonly Option<string[]> Out =
        new Option<string[]>("--out") { Description = "A .csv or .png file. Repeat it for both.", HelpName = "FILE" }.Needed();

    public static Command Create()
    {
        var command = new Command("map", "Map one channel's level between the stations.")
        {
            Network, Stations, Energy, Channel, Out, Columns, CommonOptions.Server, CommonOptions.Json,
        };
        command.SetLongAction(Run);
        return command.With(ReadingOptions.ForSites);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        (string? stations, string? energy) = (parsed.GetValue(Stations), parsed.GetValue(Energy));
        OutputFile[] files = Array.ConvertAll(
            parsed.GetRequiredValue(Out), name => new OutputFile(parsed, name, OutputFile.Csv, OutputFile.Png));
        int channel = parsed.ValueOf(Channel);
        int columns = parsed.GetValue(Columns) ?? DefaultColumns;
        parsed.ShowProgress($"mapping channel {channel}");
        SensedMap sensed = (parsed.GetValue(Network), stations, energy) switch
        {
            ({ } network, null, null) =>
                SensedMap.FetchAsync(parsed, network, channel, columns, cancellation).GetAwaiter().GetResult(),
            (null, not null, not null) =>
                SensedMap.Read(new PlanInput(parsed, stations, cancellation), energy, channel, columns, cancellation),
            _ => throw new BadInputException("Give either a network's name, or both --stations and --energy."),
        };

        Action<Stream, CancellationToken> WriterOf(OutputFile file) =>
            file.Extension == OutputFile.Csv ? ToTable(sensed.Map).WriteCsv : (png, _) => png.Write(MapImage.Png(sensed));

        OutputFile.WriteAll(files.Select(file => (file, WriterOf(file))), cancellation);
        Print(parsed, sensed, [.. files.Select(file => file.Name)]);
    }

    private static FigureTable ToTable(RadioMap map)
    {
        // About a centimetre.
        int decimals = map.Bounds.InDegrees ? 7 : 2;
        object[] RowOf(double dbm, int cell)
        {
            Site centre = map.CentreOf(cell);
            return [Math.Round(centre.X, decimals), Math.Round(centre.Y, decimals), Math.Round(dbm, 2)];
        }

        string[] header = map.Bounds.InDegrees ? ["longitude", "latitude", "dbm"] : ["x", "y", "dbm"];
        return new FigureTable(header, map.LevelsDbm.Select(RowOf));
    }

    private static void Print(ParseResult parsed, SensedMap sensed, string[] files)
    {
        RadioMap map = sensed.Map;
        var json = new JsonObject
        {
            ["channel"] = sensed.Channel,
            ["sensors"] = sensed.Sensors.Count,
            ["columns"] = map.Columns,
            ["rows"] = map.Rows,
            ["least_dbm"] = map.LevelsDbm.Min(),
            ["greatest_dbm"] = map.LevelsDbm.Max(),
            ["files"] = files.ToJsonArray(),
        };
        parsed.Print(json, [
            $"Channel {sensed.Channel} from {Words.Count(sensed.Sensors.Count, "sensor")}: "
                + $"{map.Columns} by {map.Rows} cells, {map.LevelsDbm.Min():0.0} to {map.LevelsDbm.Max():0.0} dBm.",
            $"Wrote {string.Join(" and ", files)}.",
        ]);
    }
}
