using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Takes a recording's messages through the merger, and counts or refuses those that cannot be used.</summary>
internal sealed class LoRaIntake(LoRaRecording recording, LoRaSettings settings, LoRaMerger merger)
{
    private readonly HashSet<string> _stations = [];
    private readonly Dictionary<string, int> _refusedAt = [];
    private long _uplinks;

    public LoRaRecording Recording => recording;

    public LoRaMerger Merger => merger;

    /// <summary>Of the first file that had bad messages.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>How many of each gateway's receptions were malformed.</summary>
    public IReadOnlyDictionary<string, int> RefusedAt => _refusedAt;

    /// <summary>For each message, the uplink that it tells of, and whether it is the first to.</summary>
    /// <exception cref="BadInputException">A message is malformed and may not be skipped.</exception>
    public IEnumerable<(Transmission Transmission, bool IsNew)> Read(TextInput file)
    {
        var badRows = new BadRows(file);
        foreach (LoRaMessage message in recording.Read(file))
        {
            if (message.Fault is { } fault)
            {
                badRows.Add(message.Line, fault);
            }
            else if (message.Uplink is not { } uplink)
            {
                file.Skip(message.Line, message.WhyLeftOut);
            }
            else
            {
                CountUnused(file, badRows, message.Line, uplink);
                if (Merge(file, badRows, message.Line, uplink) is { } merged)
                {
                    yield return merged;
                }
            }
        }

        // Whether anything can be used is for the whole folder to say.
        badRows.RefuseUnlessSkipped(goodRows: file.Options.SkipBad ? 1 : _uplinks);
        Warnings = Warnings.Count == 0 ? badRows.Warnings : Warnings;
    }

    private void CountUnused(TextInput file, BadRows badRows, long line, LoRaUplink uplink)
    {
        foreach (UnusedReception unused in uplink.Unused.Count == 0 ? [] : uplink.Unused.Where(settings.Concerns))
        {
            var fault = new BadLineException(unused.Message, unused.Reason);
            if (!unused.IsMalformed)
            {
                file.Skip(line, fault);
                continue;
            }

            badRows.Add(line, fault);
            if (unused.Gateway is { } gateway)
            {
                _refusedAt[gateway] = _refusedAt.GetValueOrDefault(gateway) + 1;
                RefuseIfTooMany(_refusedAt.Count);
            }
        }
    }

    private (Transmission, bool)? Merge(TextInput file, BadRows badRows, long line, LoRaUplink uplink)
    {
        try
        {
            (Transmission transmission, bool isNew, List<string> newStations) = merger.Add(uplink);
            _stations.UnionWith(newStations);
            RefuseIfTooMany(_stations.Count);
            _uplinks += isNew ? 1 : 0;
            if (!isNew && newStations.Count == 0 && uplink.Unused.Count == 0)
            {
                file.Skip(line, new BadLineException("an earlier message tells of this uplink.", "repeated"));
            }

            return (transmission, isNew);
        }
        catch (BadLineException fault)
        {
            badRows.Add(line, fault);
            return null;
        }
    }

    private void RefuseIfTooMany(int gateways)
    {
        if (gateways > StationValidator.MostStations)
        {
            throw new BadInputException(
                $"{recording.Name}: more than {StationValidator.MostStations} gateways. "
                + "Name yours with --only-stations.");
        }
    }
}
