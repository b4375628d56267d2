using IoTRan.Api;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.Studies.Joined;
using IoTRan.Studies.Outside;

namespace IoTRan.Cli.Bench;

/// <summary>Reads a way, such as "tuned,slots=sig-sdp,without=uplink".</summary>
/// <param name="text">As the user gave it, which is also the way's name.</param>
/// <param name="programs">The user's, by name.</param>
/// <param name="devices">The world's.</param>
internal sealed class WayParser(string text, IReadOnlyDictionary<string, ProgramStart> programs, DeviceMix devices)
{
    private const string External = "external";

    private static readonly string[] Profiles = ["tuned", "paper"];
    private static readonly Contender[] Baselines = [Contender.Local, Contender.Uncontrolled];

    private static readonly Setting[] Settings =
    [
        new("sensing", NetworkValidator.SensingMethods, Loop.Spectrum, (way, name) => way with { Sensing = name }),
        new("allocation", [.. NetworkValidator.AllocationMethods.Except([External])], Loop.Spectrum,
            (way, name) => way with { Allocation = name }) { Kind = "channels" },
        new("sharing", ["exclusive", NetworkValidator.Reuse], Loop.Spectrum,
            (way, name) => way with { Sharing = name }),
        new("slots", NetworkValidator.SlotMethods, Loop.Slots, (way, name) => way with { Slots = name })
        {
            Kind = "slots",
        },
        new("access", NetworkValidator.AccessMethods, Loop.Access, (way, name) => way with { Access = name })
        {
            Kind = "preambles",
        },
        new("uplink", NetworkValidator.UplinkMethods, Loop.Uplink, (way, name) => way with { Uplink = name }),
        new("without", [.. EnumNames.Of<Loop>()], Loop: null,
            (way, name) => way with { Without = EnumNames.Parse<Loop>(name) }),
    ];

    private readonly Dictionary<Setting, string> _chosen = [];

    /// <summary>The profiles and the baselines.</summary>
    public static string[] Usual { get; } = [.. Profiles, .. Baselines.Select(baseline => baseline.Name)];

    public static string Choices =>
        string.Join("; ", Settings.Select(setting => $"{setting.Names}={string.Join('|', setting.Values)}"));

    /// <summary>Once it has been read.</summary>
    public IEnumerable<string> ProgramsUsed => _chosen.Values.Where(programs.ContainsKey);

    public static bool IsOurs(string method) => Settings.Any(setting => setting.Values.Contains(method));

    /// <summary>What a program is told that it decides.</summary>
    public static string KindOf(Loop loop) => Settings.First(each => each.Loop == loop && each.Kind is not null).Kind!;

    public Way Read()
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries);
        (string first, string[] changes) = parts[0].Contains('=') ? (Profiles[0], parts) : (parts[0], parts[1..]);
        if (Array.Find(Baselines, baseline => baseline.Name == first) is { } found)
        {
            return changes is []
                ? new Way(text, found)
                : throw Fault($"{first} has no controller, and so no methods to change. Start with tuned or paper.");
        }

        if (!Profiles.Contains(first))
        {
            string advice = programs.ContainsKey(first)
                ? $"Say what the program decides: channels={first}, slots={first} or preambles={first}."
                : $"Start with one of {string.Join(", ", Usual)}, as in \"tuned,slots=sig-sdp\".";
            throw Fault($"{UserText.Quote(first)} is no way. {advice}");
        }

        Contender contender = changes.Aggregate(new Contender(first, Network: "bench"), Change);
        foreach (Setting setting in _chosen.Keys)
        {
            CheckLoop(setting, contender);
        }

        IEnumerable<OutsideMethod> methods = _chosen.Where(each => programs.ContainsKey(each.Value))
            .GroupBy(each => programs[each.Value], each => each.Key.Loop!.Value)
            .Select(loops => new OutsideMethod([.. loops], (seed, token) => loops.Key(text, seed, token)));
        return new Way(text, contender) { Programs = [.. methods] };
    }

    private Contender Change(Contender contender, string part)
    {
        string[] sides = part.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [var key, var value] || Array.Find(Settings, each => each.IsCalled(key)) is not { } setting)
        {
            string keys = string.Join(", ", Settings.Select(each => each.Names));
            throw Fault($"{UserText.Quote(part)} will not do. Give KEY=VALUE, with one of {keys}.");
        }

        if (!_chosen.TryAdd(setting, value))
        {
            throw Fault($"{key} is given twice. Give a --method for each.");
        }

        if (setting.Kind is not null && programs.ContainsKey(value))
        {
            return setting.Loop == Loop.Spectrum ? setting.Set(contender, External) : contender;
        }

        string theirs = setting.Kind is null ? "" : ", or the name of a --program";
        return setting.Values.Contains(value) ? setting.Set(contender, value) : throw Fault(
            $"{key} cannot be {UserText.Quote(value)}. Give one of {string.Join(", ", setting.Values)}{theirs}.");
    }

    // A choice that changes nothing would pass for a tie.
    private void CheckLoop(Setting setting, Contender contender)
    {
        Loop loop = setting.Loop ?? contender.Without!.Value;
        string? lack = loop switch
        {
            Loop.Slots when devices.Periodic is null => "periodic devices. Give --periodic N",
            Loop.Access or Loop.Balance when devices.Events is null => "event-driven devices. Give --devices N",
            Loop.Uplink when devices.Aggregators is null => "aggregators. Give --aggregators N",
            _ => null,
        };
        if (lack is not null)
        {
            throw Fault($"the world has no {lack}.");
        }

        if (setting.Loop is not null && !contender.Controls(loop))
        {
            throw Fault($"without={loop.ToName()} switches off the loop that {setting.Key} is for. Leave out one.");
        }
    }

    private BadInputException Fault(string problem) => new($"--method {UserText.Quote(text)}: {problem}");

    private sealed record Setting(string Key, string[] Values, Loop? Loop, Func<Contender, string, Contender> Set)
    {
        /// <summary>What it decides, if a program can do that. It is another name for the key.</summary>
        public string? Kind { get; init; }

        public string Names => Kind is null || Kind == Key ? Key : $"{Key} (or {Kind})";

        public bool IsCalled(string name) => name == Key || name == Kind;
    }
}
