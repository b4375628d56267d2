using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

public readonly record struct StationChannels(string Station, ChannelSet Channels);

/// <summary>Reads the channels in use, from station,channel or from a plan's JSON. It needs no list of the stations.</summary>
public static class ChannelPlanReader
{
    public static FileRows<StationChannels> Parse(TextInput input, ChannelNumbers numbers)
    {
        OrderedDictionary<string, ChannelSet> held = [];
        var matcher = new IdMatcher("station", []);
        SpectrumPlans.ScanChannels(input, matcher, (row, column, written) =>
        {
            string station = CsvText.Restored(row.Text(SpectrumPlans.Station));
            if (!StationValidator.IsUsableId(station))
            {
                throw row.Fault(SpectrumPlans.Station, "cannot be an id.");
            }

            int[] channels = [.. written.OfType<int>()];
            if (!channels.All(channel => numbers.Has(channel)))
            {
                throw row.Fault(column, numbers.Problem);
            }

            ChannelSet earlier = held.GetValueOrDefault(station, ChannelSet.Empty);
            held[station] = channels.Any(earlier.Contains)
                ? throw row.Fault(column, $"is listed twice for {UserText.Quote(station)}.")
                : earlier.Union(ChannelSet.Of(channels));
        });

        if (matcher.Violations is [var repeated, ..])
        {
            throw new BadInputException($"{input.Name}: {repeated.Message}. Give it once.");
        }

        StationChannels[] rows = [.. held.Select(station => new StationChannels(station.Key, station.Value))];
        return rows.Length > 0
            ? new FileRows<StationChannels>(rows, (int)input.Skipped.Count, [])
            : throw input.Skipped.NothingUsed(input.Name, "station");
    }
}
