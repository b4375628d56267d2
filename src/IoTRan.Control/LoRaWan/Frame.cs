namespace IoTRan.Control.LoRaWan;

/// <summary>One gateway heard a frame. The SNR is NaN where it gave none.</summary>
public readonly record struct FrameReception(string Gateway, float SnrDb);

/// <summary>What the health of a network needs of one data uplink. Millions are held, so it is kept small.</summary>
public sealed record Frame(string Device, uint Counter, FrameReception[] Receptions)
{
    private const long LatestCopyMs = 5 * 60_000;
    private const long LatestCopyOfAFirstFrameMs = 1000;

    /// <summary>The DevAddr of the device's session.</summary>
    public string? Address { get; init; }

    /// <summary>It comes from a gateway, so the counter is only the low half.</summary>
    public bool IsFromGateway { get; init; }

    /// <summary>0 where it has no time.</summary>
    public long UnixMs { get; init; }

    /// <summary>0 where it is not known.</summary>
    public uint FrequencyHz { get; init; }

    /// <summary>Null unless the user or the message names it.</summary>
    public Region? Region { get; init; }

    public DataRate? Rate { get; init; }

    /// <summary>From its MAC header to its MIC.</summary>
    public byte Bytes { get; init; }

    /// <summary>0 where it is not known.</summary>
    public float AirtimeS { get; init; }

    public bool UsesAdr { get; init; }

    /// <summary>Stands for the payload. 0 matches any.</summary>
    public uint PayloadDigest { get; init; }

    /// <summary>That of its best reception. NaN if none has one.</summary>
    public double SnrDb
    {
        get
        {
            float bestDb = float.NaN;
            foreach (FrameReception reception in Receptions)
            {
                bestDb = float.MaxNumber(bestDb, reception.SnrDb);
            }

            return bestDb;
        }
    }

    /// <summary>NaN without an SNR or a data rate.</summary>
    public double MarginDb => MarginDbOf(SnrDb);

    public double MarginDbOf(double snrDb) => snrDb - (Rate?.RequiredSnrDb ?? double.NaN);

    /// <summary>For copies that lay too far apart in the input for its reader to join them.</summary>
    public bool IsCopyOf(Frame other)
    {
        bool isSamePayload = IsFromGateway != other.IsFromGateway || PayloadDigest == other.PayloadDigest
            || PayloadDigest == 0 || other.PayloadDigest == 0;
        bool mayBeReset = Counter <= 1 && !IsFromGateway && !other.IsFromGateway;
        return (ushort)Counter == (ushort)other.Counter && Address == other.Address && isSamePayload && UnixMs != 0
            && Math.Abs(UnixMs - other.UnixMs) < (mayBeReset ? LatestCopyOfAFirstFrameMs : LatestCopyMs);
    }
}
