using IoTRan.Api.V1;

namespace IoTRan.Control.LoRaWan;

/// <summary>What one gateway heard of one device, or of them all.</summary>
internal sealed class GatewayTally(string id)
{
    private readonly BatchMean _bestForDelivery = new();
    private ulong _alone;
    private uint _devices;
    private uint _bestForDevices;

    public string Id => id;

    public FrameTally Frames { get; } = new();

    /// <summary>The largest number while no frame has had a time.</summary>
    public long FirstMs { get; private set; } = long.MaxValue;

    public long LastMs { get; private set; }

    public void Add(int batch, Frame frame, FrameReception reception)
    {
        Frames.AddReception(batch, frame, reception.SnrDb);
        _alone += frame.Receptions.Length == 1 ? 1ul : 0;
        FirstMs = frame.UnixMs > 0 ? Math.Min(FirstMs, frame.UnixMs) : FirstMs;
        LastMs = Math.Max(LastMs, frame.UnixMs);
    }

    /// <param name="link">What it heard of a device.</param>
    /// <param name="sent">All that device's frames.</param>
    /// <param name="isBest">No gateway heard more of them.</param>
    public void AddDevice(GatewayTally link, BatchMean sent, bool isBest)
    {
        Frames.Add(link.Frames);
        Frames.Delivery.AddCounts(sent);
        (FirstMs, LastMs) = (Math.Min(FirstMs, link.FirstMs), Math.Max(LastMs, link.LastMs));
        _alone += link._alone;
        _devices++;
        if (isBest)
        {
            _bestForDevices++;
            _bestForDelivery.Add(link.Frames.Delivery);
            _bestForDelivery.AddCounts(sent);
        }
    }

    public GatewayHealth ToHealth()
    {
        var health = new GatewayHealth
        {
            Id = id,
            FramesExpected = Frames.Expected,
            FramesReceived = Frames.Received,
            Delivery = Frames.Delivery.ToShare(),
            FramesAlone = _alone,
            DeviceCount = _devices,
            BestForDevices = _bestForDevices,
            BestForDelivery = _bestForDelivery.ToShare(),
            MarginDb = Frames.MarginDb.ToMean(),
            AirtimeS = Frames.AirtimeS,
        };
        if (LastMs > 0)
        {
            health.LastUnixMs = LastMs;
        }

        return health;
    }
}
