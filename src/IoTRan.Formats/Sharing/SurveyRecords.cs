using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>What has been read of one survey so far.</summary>
internal sealed class SurveyRecords(TextInput input)
{
    /// <summary>
    /// For an access point whose level is not given in dBm. It errs loud, so that it is kept clear of.
    /// </summary>
    public const double UnknownLevelDbm = -60;

    public List<FoundNetwork> Networks { get; } = [];

    public List<BusyTime> BusyTimes { get; } = [];

    public List<EnergyPeak> Peaks { get; } = [];

    public bool HasDiscovery { get; set; }

    public int WithoutLevel { get; set; }

    public int Count => Networks.Count + BusyTimes.Count + Peaks.Count;

    public IEnumerable<string> Warnings => WithoutLevel == 0
        ? []
        : [$"{input.Name}: the driver gives no dBm for {WithoutLevel} of the access points, "
            + $"so {UnknownLevelDbm} is assumed."];

    /// <summary>For what is normal in the format, and of no use.</summary>
    public void Skip(long line, string reason, string message) =>
        input.Skip(line, new BadLineException(message, reason));

    public PlaceSurvey ToSurvey(string id) =>
        new(id, [.. Networks], [.. BusyTimes], [.. Peaks]) { HasDiscovery = HasDiscovery };
}
