namespace IoTRan.Control.LoRaWan;

/// <summary>Frequencies that share one allowance of airtime, as a share of any hour.</summary>
public sealed record SubBand(double LowHz, double HighHz, double DutyCycle);

/// <summary>One of LoRaWAN's regional plans, with the limits that hold throughout it.</summary>
public sealed class Region(string name, string bandId, double lowHz, double highHz)
{
    private const double Us915UplinksEndHz = 915e6;

    /// <summary>The sub-bands are those of ETSI EN 300 220-2.</summary>
    public static Region Eu868 { get; } = new("EU868", "EU_863_870", 863e6, 870e6)
    {
        SubBands =
        [
            new(863e6, 865e6, 0.001), new(865e6, 868e6, 0.01), new(868e6, 868.6e6, 0.01), new(868.7e6, 869.2e6, 0.001),
            new(869.4e6, 869.65e6, 0.1), new(869.7e6, 870e6, 0.01),
        ],
        Sixth = new(7, 250),
    };

    public static Region Us915 { get; } = new("US915", "US_902_928", 902e6, Us915UplinksEndHz) { DwellTimeS = 0.4 };

    public static Region In865 { get; } = new("IN865", "IN_865_867", 865e6, 867e6);

    public static Region Ru864 { get; } = Limited("RU864", "RU_864_870", 864e6, 870e6, dutyCycle: 0.01);

    public static IReadOnlyList<Region> All { get; } =
    [
        Eu868,
        Us915,
        new("AU915", "AU_915_928", 915e6, 928e6) { Sixth = new(8, 500) },
        Limited("AS923", "AS_923", 915e6, 928e6, dutyCycle: 0.01),
        new("KR920", "KR_920_923", 920e6, 924e6),
        In865,
        Ru864,
        Limited("EU433", "EU_433", 433e6, 435e6, dutyCycle: 0.1),
        Limited("CN779", "CN_779_787", 779e6, 787e6, dutyCycle: 0.01),
        new("CN470", "CN_470_510", 470e6, 510e6),
    ];

    public string Name => name;

    /// <summary>Empty where no duty cycle is set.</summary>
    public IReadOnlyList<SubBand> SubBands { get; private init; } = [];

    /// <summary>The longest that a frame may last on a channel of 125 kHz.</summary>
    public double? DwellTimeS { get; private init; }

    private string BandId => bandId;

    // Data rates 0 to 5 are the same everywhere but in US915.
    private DataRate? Sixth { get; init; }

    /// <summary>By its name, ChirpStack's usual id such as us915_1, or The Things Stack's band id.</summary>
    public static Region? Named(string? text)
    {
        for (int index = 0; text is not null && index < All.Count; index++)
        {
            if (text.StartsWith(All[index].Name, StringComparison.OrdinalIgnoreCase)
                || text.StartsWith(All[index].BandId, StringComparison.Ordinal))
            {
                return All[index];
            }
        }

        return null;
    }

    /// <summary>
    /// The region that a frequency most likely belongs to. From 915 to 928 MHz several are as likely.
    /// </summary>
    public static Region? Usual(double frequencyHz) =>
        frequencyHz >= Us915UplinksEndHz ? null : All.FirstOrDefault(region => region.Covers(frequencyHz));

    /// <summary>
    /// What a data rate's index stands for. Null if it is not LoRa, or that depends on an unknown region.
    /// </summary>
    public static DataRate? DataRateOf(int index, Region? region) => (region == Us915, index) switch
    {
        (true, >= 0 and <= 3) => new DataRate((byte)(10 - index)),
        (true, 4) => new DataRate(8, 500),
        (false, >= 0 and <= 5) => new DataRate((byte)(12 - index)),
        (false, 6) => region?.Sixth,
        _ => null,
    };

    public bool Covers(double frequencyHz) => frequencyHz >= lowHz && frequencyHz < highHz;

    public SubBand? SubBandOf(double frequencyHz)
    {
        for (int index = 0; index < SubBands.Count; index++)
        {
            if (frequencyHz >= SubBands[index].LowHz && frequencyHz < SubBands[index].HighHz)
            {
                return SubBands[index];
            }
        }

        return null;
    }

    private static Region Limited(string name, string bandId, double lowHz, double highHz, double dutyCycle) =>
        new(name, bandId, lowHz, highHz) { SubBands = [new(lowHz, highHz, dutyCycle)], Sixth = new(7, 250) };
}
