namespace IoTRan.Control.LoRaWan;

/// <summary>How a LoRa frame was modulated.</summary>
/// <param name="SpreadingFactor">From 5 to 12.</param>
/// <param name="BandwidthKhz">Usually 125.</param>
/// <param name="CodedBits">Sent for every four of data: 5 at the usual coding rate of 4/5.</param>
public readonly record struct DataRate(
    byte SpreadingFactor, ushort BandwidthKhz = DataRate.UsualBandwidthKhz, byte CodedBits = 5)
{
    public const ushort UsualBandwidthKhz = 125;
    public const int LeastSpreadingFactor = 5;
    public const int MostSpreadingFactor = 12;

    private const double PreambleSymbols = 8 + 4.25;
    private const int HeaderSymbols = 8;
    private const int HeaderBits = 20;
    private const int ChecksumBits = 16;

    // From this length of a symbol, each carries two bits fewer, so that a drifting clock does no harm.
    private const double LongSymbolS = 0.016;

    /// <summary>The least that can be demodulated: -20 dB at SF12, and 2.5 dB more for each step down.</summary>
    public double RequiredSnrDb => 10 - (2.5 * SpreadingFactor);

    /// <summary>Semtech's time on air, for an uplink of so many bytes from its MAC header to its MIC.</summary>
    public double AirtimeS(int frameBytes)
    {
        double symbolS = (1 << SpreadingFactor) / (1e3 * BandwidthKhz);
        bool isShort = SpreadingFactor < 7;
        int bitsPerBlock = 4 * (SpreadingFactor - (symbolS >= LongSymbolS ? 2 : 0));
        int bitsWithHeader = 4 * (SpreadingFactor - (isShort ? 0 : 2));
        double bitsLeft = Math.Max(0, (8 * frameBytes) + HeaderBits + ChecksumBits - bitsWithHeader);
        double payloadSymbols = Math.Ceiling(bitsLeft / bitsPerBlock) * CodedBits;
        return (PreambleSymbols + (isShort ? 2 : 0) + HeaderSymbols + payloadSymbols) * symbolS;
    }
}
