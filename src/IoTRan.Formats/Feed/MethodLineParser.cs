using System.Text.Json;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>What a user's method says in one line. Whether that suits the network is for its taker to say.</summary>
public sealed record MethodLine
{
    /// <summary>The number of the turn that the line ends. Such a line has nothing else.</summary>
    public uint? Settle { get; init; }

    public string Station { get; init; } = "";

    public ChannelSet? Want { get; init; }

    /// <summary>Its slots and devices only.</summary>
    public Schedule? Schedule { get; init; }

    public PreambleMoves? Access { get; init; }
}

/// <param name="Barring">Null keeps the last.</param>
/// <param name="Moved">The new preamble of each device that is to move.</param>
/// <param name="Forgotten">Devices that are to draw a preamble at random again.</param>
public sealed record PreambleMoves(double? Barring, IReadOnlyDictionary<string, uint> Moved, string[] Forgotten);

/// <summary>Reads the decisions of a user's method, which have the shapes that the feed writes.</summary>
public static class MethodLineParser
{
    private const string Advice = " Write one JSON object per line, and all else to standard error.";

    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    /// <exception cref="BadLineException">The line is no decision.</exception>
    public static MethodLine Parse(string text) => JsonDocuments.Read(text, Strict, root => Read(new(root)), Advice);

    private static MethodLine Read(JsonField line)
    {
        if (line.Value.ValueKind != JsonValueKind.Object)
        {
            throw new BadLineException($"{line.Value.Shown()} is no decision.{Advice}");
        }

        if (line["settle"].Exists)
        {
            return new MethodLine { Settle = With(line, "settle", "settled", "unix_ms")["settle"].Count() };
        }

        With(line, "station", "want", "schedule", "access", "settle");
        var read = new MethodLine
        {
            Station = line["station"].Id(),
            Want = line["want"] is { Exists: true } want
                ? ReportParser.Parse("want", want, offsetDb: 0)!.Want.Channels.ToChannelSet()
                : null,
            Schedule = line["schedule"] is { Exists: true } schedule ? ReadSchedule(schedule) : null,
            Access = line["access"] is { Exists: true } access ? ReadAccess(access) : null,
        };
        return read is { Want: null, Schedule: null, Access: null }
            ? throw new BadLineException("nothing is decided. Add want, schedule or access.")
            : read;
    }

    private static Schedule ReadSchedule(JsonField schedule)
    {
        JsonField devices = With(schedule, "slots", "devices")["devices"].Object("each device's slot and power_dbm");
        Api.V1.ScheduledDevice Read(string id) => new()
        {
            Device = id,
            Slot = With(devices[id], "slot", "power_dbm")["slot"].Count(),
            PowerDbm = devices[id]["power_dbm"].Number(),
        };

        return new Schedule { Slots = schedule["slots"].Count(), Devices = { devices.Names.Select(Read) } };
    }

    private static PreambleMoves ReadAccess(JsonField access)
    {
        JsonField moved = With(access, "barring", "moved", "forgotten")["moved"];
        IEnumerable<string> ids = moved.Exists ? moved.Object("each device's preamble").Names : [];
        return new PreambleMoves(
            access["barring"].Exists ? access["barring"].Number() : null,
            ids.ToDictionary(id => id, id => moved[id].Count()),
            access["forgotten"].Exists ? [.. access["forgotten"].List("devices").Select(id => id.Id())] : []);
    }

    // A field that was passed over in silence would spoil a comparison unnoticed.
    private static JsonField With(JsonField field, params string[] known) =>
        field.Object(string.Join(", ", known)).Names.Except(known).FirstOrDefault() is { } unknown
            ? throw field[unknown].Fault($"unknown field. {Spelling.Advice(unknown, known)}")
            : field;
}
