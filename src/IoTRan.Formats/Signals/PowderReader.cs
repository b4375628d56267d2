using System.Text.Json;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Reads the POWDER testbed's {time: {"rx_data": [[dB, latitude, longitude, receiver]], "tx_coords": [[latitude, longitude]]}}.
/// </summary>
public sealed partial class PowderReader(TextInput input)
{
    private readonly SensingLog _log = new(input.Name);
    private readonly BadRows _badRows = new(input);
    private int _line;

    public static bool Recognises(TextInput input) => Readings().IsMatch(input.Start);

    public static SensingLog Read(TextInput input)
    {
        var reader = new PowderReader(input);
        return JsonDocuments.Read(input, reader.ReadSamples, reader.RefuseIfLarge);
    }

    private void RefuseIfLarge(ReadOnlySpan<byte> start)
    {
        if (start.Count("\"rx_data\""u8) > SensingLog.MostSamples)
        {
            throw InputLimits.Passed(input.Name, $"{SensingLog.MostSamples} samples");
        }
    }

    private SensingLog ReadSamples(JsonElement root, JsonLines lines)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            throw new BadInputException(
                $"{input.Name}: not POWDER's JSON. Give one object, with a field for each sample.");
        }

        foreach (JsonProperty sample in root.EnumerateObject())
        {
            _line = lines.Of(sample.Value);
            Guard(sample.Name, () => _log.Add(ReadSample(sample.Name, sample.Value)));
        }

        _badRows.RefuseUnlessSkipped(_log.Receivers.Count);
        _badRows.WarnOfSkipped();
        return _log;
    }

    private SensedSample ReadSample(string id, JsonElement json)
    {
        JsonField sample = new JsonField(json, "its value").Object("rx_data and tx_coords");
        var places = new JsonField(sample["tx_coords"].Value, "tx_coords");
        int transmitters = places.Exists ? places.List("positions").Count() : 0;
        var read = new SensedSample(
            DeviceIds.FaultOf(id) is { } fault ? throw new BadLineException(fault) : id, TimeText.Plain(id), transmitters, []);
        foreach (JsonField reading in new JsonField(sample["rx_data"].Value, "rx_data").List("readings"))
        {
            Guard(id, () => ReadLevel(reading.Value, reading.Path, read));
        }

        return read;
    }

    private void ReadLevel(JsonElement reading, string path, SensedSample sample)
    {
        if (reading.ValueKind != JsonValueKind.Array || reading.GetArrayLength() < 4
            || reading[3].AsText() is not { } receiver || !StationValidator.IsUsableId(receiver))
        {
            throw new BadLineException($"{path} is not a reading. Give [dB, latitude, longitude, receiver].", "bad reading");
        }

        _log.Locate(receiver, reading[1].AsNumber(), reading[2].AsNumber());
        if (reading[0].ValueKind == JsonValueKind.Null || (reading[0].AsText() is { } word && RssiCells.IsBlank(word)))
        {
            input.Skip(_line, InSample(sample.Id, $"{UserText.Quote(receiver)} read nothing.", "not heard"));
        }
        else if (reading[0].AsNumber() is not (>= Limits.LowestLevelDbm and <= Limits.HighestLevelDbm and double levelDb))
        {
            throw new BadLineException($"{path}: {reading[0].Shown()} is no level in dB.", "bad reading");
        }
        else if (!sample.LevelsDb.TryAdd(receiver, levelDb))
        {
            input.Skip(_line, InSample(sample.Id, $"{UserText.Quote(receiver)} comes twice.", "repeated"));
        }
    }

    private void Guard(string id, Action read)
    {
        try
        {
            read();
        }
        catch (BadLineException fault)
        {
            _badRows.Add(_line, InSample(id, fault.Message, fault.Reason));
        }
    }

    private static BadLineException InSample(string id, string problem, string reason) =>
        new($"sample {UserText.Quote(id)}: {problem}", reason);

    [GeneratedRegex("""
        "rx_data"\s*:\s*\[\s*\[
        """)]
    private static partial Regex Readings();
}
