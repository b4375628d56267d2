using System.Text;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>
/// One access point of iw's scan, or one channel of its survey dump: a first line, and lines of "name: value".
/// </summary>
internal sealed partial class IwBlock(InputLine first)
{
    private const double FullLoad = 255;
    private const int MostFields = 1000;

    private static readonly double WidthHz = StandardBand.Wifi24.WidthHz;

    private readonly Dictionary<string, string> _fields = [];

    public long Line => first.Number;

    public static bool Starts(string line) =>
        AccessPointLine().IsMatch(line) || line.StartsWith("Survey data from ", StringComparison.Ordinal);

    /// <summary>The indentation is not needed, since mail and chat lose it.</summary>
    public void Add(string line)
    {
        if (line.Split(':', 2) is [var name, var value] && _fields.Count < MostFields)
        {
            _fields.TryAdd(name.TrimStart('*').Trim(), value.Trim());
        }
    }

    /// <exception cref="BadLineException">A field is missing or malformed.</exception>
    public void AddTo(SurveyRecords found)
    {
        if (AccessPointLine().Match(first.Text) is { Success: true } start)
        {
            found.Networks.Add(AccessPoint(start.Groups[1].Value.ToLowerInvariant(), found));
            return;
        }

        ListedChannel channel = Channel("frequency", @"MHz( \[in use\])?");
        if (Number("channel active time", "ms") is > 0 and double activeMs
            && Number("channel busy time", "ms") is { } busyMs)
        {
            found.BusyTimes.Add(new BusyTime(channel, activeMs, busyMs, Number("channel transmit time", "ms") ?? 0));
        }
        else
        {
            found.Skip(
                Line, "no busy time", "the driver gives no busy time for this channel. Scan first, or give the scan.");
        }
    }

    // iw writes each byte that is not printable ASCII as \xNN.
    private static string Unescaped(string ssid) => Escapes().Replace(
        ssid, run => Encoding.UTF8.GetString(Convert.FromHexString(run.Value.Replace(@"\x", "")))).Trim('\0');

    private FoundNetwork AccessPoint(string address, SurveyRecords found)
    {
        ListedChannel primary = Channel("freq", "");
        bool isQuality = _fields.GetValueOrDefault("signal")?.EndsWith("/100", StringComparison.Ordinal) == true;
        double dbm = isQuality ? 0 : Number("signal", "dBm") ?? throw Missing("signal");
        if (dbm is < Limits.LowestLevelDbm or > 0)
        {
            throw Malformed("signal", $"Give {Limits.LowestLevelDbm} to 0 dBm.");
        }

        double? load = Number("channel utilisation", "/255");
        found.WithoutLevel += dbm == 0 ? 1 : 0;
        string name = Unescaped(_fields.GetValueOrDefault("SSID", ""));
        return new FoundNetwork(address, [name], primary, dbm == 0 ? SurveyRecords.UnknownLevelDbm : dbm)
        {
            Span = BondedSpan(primary),
            Busy = load is null ? null : Math.Clamp(load.Value / FullLoad, 0, 1),
        };
    }

    private ListedChannel BondedSpan(ListedChannel primary)
    {
        // VHT gives 80 MHz by one segment's centre, and 160 by a second one eight channels from it.
        double? width = PlainNumber.Read(_fields.GetValueOrDefault("channel width")?.Split(' ')[0]);
        (double? one, double? other) = (Number("center freq segment 1", ""), Number("center freq segment 2", ""));
        if (width > 0 && one is { } segment)
        {
            bool isPair = Math.Abs((other ?? 0) - segment) == 8;
            double centreHz = StandardBand.Wifi5.Channel((int)(isPair ? other!.Value : segment)).CentreHz;
            var wide = new ListedChannel(centreHz, (isPair || width == 2 ? 8 : 4) * WidthHz);
            if (wide.ShareOf(primary) == 1)
            {
                return wide;
            }
        }

        int side = _fields.GetValueOrDefault("secondary channel offset") switch { "above" => 1, "below" => -1, _ => 0 };
        return side == 0 || _fields.GetValueOrDefault("STA channel width") == "20 MHz"
            ? primary
            : new ListedChannel(primary.CentreHz + (side * WidthHz / 2), 2 * WidthHz);
    }

    private ListedChannel Channel(string name, string unit) => Number(name, unit) switch
    {
        null => throw Missing(name),
        >= 700 and <= 72_000 and double mhz => new ListedChannel(1e6 * mhz, WidthHz),
        _ => throw Malformed(name, "Give a frequency of Wi-Fi in MHz."),
    };

    // Without its unit, a number may have been cut short.
    private double? Number(string name, string unit) => !_fields.TryGetValue(name, out string? text)
        ? null
        : PlainNumber.Read(
            Regex.Match(PlainNumber.WithUsualMarks(text), $@"^(-?[0-9.]+)\s*{unit}$").Groups[1].ValueSpan)
            ?? throw Malformed(name, "Save the output as iw prints it.");

    private BadLineException Malformed(string name, string advice) =>
        new($"field {name} below this line: {UserText.Quote(_fields[name])} will not do. {advice}");

    private static BadLineException Missing(string name) =>
        new($"no field {name} follows this line. Save the whole output as iw prints it.");

    [GeneratedRegex("^BSS ([0-9A-Za-z*]{2}(?::[0-9A-Za-z*]{2}){5})")]
    private static partial Regex AccessPointLine();

    [GeneratedRegex(@"(\\x[0-9a-f]{2})+")]
    private static partial Regex Escapes();
}
