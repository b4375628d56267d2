using System.Globalization;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Reads plans of bands, sensing and channels.</summary>
/// <param name="input">The plan.</param>
/// <param name="stations">The input's stations. Results are in their order.</param>
/// <param name="firstNumber">What the plan calls band or channel 0.</param>
public sealed class SpectrumPlans(TextInput input, IdMatcher stations, int firstNumber)
{
    private static readonly BlockColumn Channel = BlockColumn.Channel;
    private static readonly BlockColumn ChannelList = new("channels");
    private static readonly BlockColumn Band = new("band", "bandid", "bandindex", "bandnumber");
    private static readonly BlockColumn Busy = TruthReader.Busy;
    private static readonly BlockColumn FreeChannel = new("free channel");
    private static readonly BlockColumn BusyChannel = new("busy channel");

    public static BlockColumn Station { get; } = new("station", [.. BlockColumn.Station.Aliases, "name"]);

    public static bool NamesChannels(TextInput input) => input.StartsAsJson
        ? JsonStart.FieldsOf(input.Start).Contains(ChannelList.Name)
        : BlockTable.Find(input, Station, Channel) is not null || HasLists(input);

    /// <summary>
    /// Hands over each row, the column of its channels, and those. A table has a row for each channel held, or lists a
    /// station's under "channels".
    /// </summary>
    public static void ScanChannels(TextInput input, IdMatcher stations, Action<PlanRow, BlockColumn, int?[]> takeRow)
    {
        bool hasLists = !input.StartsAsJson && HasLists(input);
        BlockColumn column = hasLists ? ChannelList : Channel;
        var shape = new PlanShape([Station, column], [], json => Rows(json.Needed("channels"), Channel));
        PlanFile.Scan(input, shape, stations, row => takeRow(row, column, hasLists ? Listed(row) : [row.Whole(Channel)]));
    }

    public int?[] ReadBands()
    {
        var bandOf = new int?[stations.Ids.Count];
        var shape = new PlanShape([Station, Band], [], json =>
            json.Needed("bands").ById().Select(station => JsonPlan.Row(Station, station.Id, (Band, station.Value))));
        PlanFile.Scan(input, shape, stations, row =>
        {
            int? band = row.Whole(Band) - firstNumber;
            if (stations.FindOnce(row.Text(Station)) is int station)
            {
                bandOf[station] = band;
            }
        });
        return bandOf;
    }

    public ChannelSet[] ReadChannels()
    {
        HashSet<int>[] held = EmptySets();
        ScanChannels(input, stations, (row, _, channels) => Add(held, row, channels, BandPlan.MostChannels));
        return ToSets(held);
    }

    public (ChannelSet[] Free, ChannelSet[] Busy) ReadVerdicts(int channels)
    {
        (HashSet<int>[] free, HashSet<int>[] busy) = (EmptySets(), EmptySets());
        var shape = new PlanShape(
            [Station, Channel, Busy], [], json => Rows(json.Needed("free"), FreeChannel).Concat(Rows(json["busy"], BusyChannel)));
        PlanFile.Scan(input, shape, stations, row =>
        {
            // A table's row with no verdict leaves its channel unknown.
            bool? isBusy = row.Given(Busy) is { } verdict
                ? TruthReader.IsBusy(verdict) ?? throw row.Fault(Busy, TruthReader.NeitherBusyNorFree)
                : null;
            Add(free, row, [row.Whole(isBusy == false ? Channel : FreeChannel)], channels);
            Add(busy, row, [row.Whole(isBusy == true ? Channel : BusyChannel)], channels);
        });
        return (ToSets(free), ToSets(busy));
    }

    private static bool HasLists(TextInput input) =>
        BlockTable.Find(input, Station, Channel) is null && BlockTable.Find(input, Station, ChannelList) is not null;

    private static IEnumerable<PlanRow> Rows(JsonPlan lists, BlockColumn column) => lists.ById()
        .SelectMany(station => station.Value.ItemsOrNull(), (station, item) => JsonPlan.Row(Station, station.Id, (column, item)));

    private static int?[] Listed(PlanRow row) => Array.ConvertAll(
        (row.Given(ChannelList) ?? "").Split(" ,;|[]{}()".ToCharArray(), StringSplitOptions.RemoveEmptyEntries),
        text => ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort channel)
            ? (int?)channel
            : throw row.Fault(ChannelList, "is no list of channels. Write it like 0 3 7."));

    private static ChannelSet[] ToSets(HashSet<int>[] sets) => Array.ConvertAll(sets, set => ChannelSet.Of(set));

    private HashSet<int>[] EmptySets() => [.. stations.Ids.Select(_ => new HashSet<int>())];

    private void Add(HashSet<int>[] sets, PlanRow row, int?[] written, int channels)
    {
        if (stations.Find(row.Text(Station)) is not int station)
        {
            return;
        }

        foreach (int channel in written.OfType<int>().Select(number => number - firstNumber))
        {
            if (channel < 0 || channel >= channels)
            {
                stations.Note("out_of_range", stations.Ids[station], $"has channel {channel}, which does not exist");
            }
            else if (!sets[station].Add(channel))
            {
                stations.NoteRepeat(stations.Ids[station], $"has channel {channel}");
            }
        }
    }
}
