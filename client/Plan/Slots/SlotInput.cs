using System.CommandLine;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Slots.Model;

namespace IoTRan.Cli.Plan.Slots;

/// <summary>The file of gains and, if one is given, the file of positions, read into the library's types.</summary>
internal sealed class SlotInput
{
    public SlotInput(ParseResult parsed, string gainsPath, string? positionsPath, CancellationToken cancellation)
    {
        Files = new InputFiles(parsed, cancellation);
        (FileRows<GainRow> read, BandPhysics? bandOfFile) = GainsInput.Read(parsed, gainsPath, cancellation);
        Band = parsed.Physics() ?? bandOfFile;
        SlotParameters parameters = ModelOptions.Read(parsed, Band);
        IReadOnlyList<GainRow> gains = Files.Note(read);
        if (positionsPath is not null)
        {
            IReadOnlyList<PositionRow> rows = Files.Read(positionsPath, PositionsReader.Parse);
            ILookup<bool, Site> sites = rows.ToLookup(row => row.IsStation, row => row.Site);
            Deployment = new Deployment(Stations: [.. sites[true]], Devices: [.. sites[false]]);
        }

        GainTable table = GainTable.Of(
            gains.Where(row => row.Station is not null)
                .Select(row => (row.Device, row.Station!, row.GainDb, row.Statistics)),
            gains.Where(row => row.Station is null).Select(row => row.Device)
                .Concat(Deployment?.Devices.Select(device => device.Id) ?? []));
        DeviceIds = table.DeviceIds;
        parsed.Warn([.. LookAlikes.Warnings("station", table.StationIds), .. LookAlikes.Warnings("device", DeviceIds)]);
        Problem = new SlotProblem(table, parameters);
        if (Deployment is not null)
        {
            IEnumerable<string> serving = Problem.StationIds.Where((_, station) => !Problem.DevicesOf(station).IsEmpty);
            RequirePositions("station", serving, Deployment.Stations, positionsPath!);
            RequirePositions("device", Problem.DeviceIds, Deployment.Devices, positionsPath!);
        }
    }

    public SlotProblem Problem { get; }

    /// <summary>Null under the paper's radio model.</summary>
    public BandPhysics? Band { get; }

    public Deployment? Deployment { get; }

    /// <summary>All, including those out of reach.</summary>
    public IReadOnlyList<string> DeviceIds { get; }

    public InputFiles Files { get; }

    private static void RequirePositions(string kind, IEnumerable<string> ids, IReadOnlyList<Site> sites, string path)
    {
        if (ids.Except(sites.Select(site => site.Id)).ToArray() is [var first, .. var rest])
        {
            string others = rest.Length == 0 ? "" : $", nor for {rest.Length} more";
            throw new BadInputException(
                $"{InputFile.NameOf(path)}: no row for {kind} {UserText.Quote(first)}{others}. Add {kind},ID,X,Y for each.");
        }
    }
}
