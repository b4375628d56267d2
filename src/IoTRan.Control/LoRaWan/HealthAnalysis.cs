using IoTRan.Api.V1;

namespace IoTRan.Control.LoRaWan;

/// <summary>Works out a LoRaWAN network's health from its frames, for a file and for a live feed alike.</summary>
public sealed class HealthAnalysis
{
    private readonly Period? _period;
    private readonly RegionChoice _regions;
    private readonly FrameTally _all = new();
    private readonly List<DeviceAnalysis> _devices = [];
    private readonly Dictionary<string, GatewayTally> _gateways = [];

    // By spreading factor, with 0 for none.
    private readonly FrameTally[] _rates =
        [.. Enumerable.Range(0, DataRate.MostSpreadingFactor + 1).Select(_ => new FrameTally())];

    private readonly uint[] _devicesAtRate = new uint[DataRate.MostSpreadingFactor + 1];

    private HealthAnalysis(IReadOnlyList<Frame> frames, long quietMs)
    {
        _period = Period.Of(frames, quietMs);
        _regions = new RegionChoice(frames);
    }

    /// <param name="frames">In any order.</param>
    /// <param name="quietMs">How long nothing has come since the last of them.</param>
    /// <param name="cancellation">Is looked at between devices.</param>
    public static LorawanHealth Of(IReadOnlyList<Frame> frames, long quietMs, CancellationToken cancellation) =>
        Of(frames, quietMs, gatewaysOf: null, cancellation);

    /// <summary>
    /// A device also counts among those of <paramref name="gatewaysOf"/> it, even if they did not hear it.
    /// </summary>
    internal static LorawanHealth Of(
        IReadOnlyList<Frame> frames, long quietMs, ILookup<string, string>? gatewaysOf, CancellationToken cancellation)
    {
        var analysis = new HealthAnalysis(frames, quietMs);
        foreach (IGrouping<string, Frame> device in frames.GroupBy(frame => frame.Device))
        {
            cancellation.ThrowIfCancellationRequested();
            var sequence = new FrameSequence([.. device.Select(analysis.WithoutStrayTime)]);
            analysis.AddDevice(device.Key, sequence, gatewaysOf?[device.Key] ?? []);
        }

        return analysis.ToHealth(frames);
    }

    private Frame WithoutStrayTime(Frame frame) =>
        frame.UnixMs == 0 || _period?.Has(frame.UnixMs) == true ? frame : frame with { UnixMs = 0 };

    private void AddDevice(string id, FrameSequence sequence, IEnumerable<string> gateways)
    {
        var own = new FrameTally();
        Dictionary<string, GatewayTally> links = gateways.ToDictionary(each => each, each => new GatewayTally(each));
        HashSet<int> rates = [];
        long before = 0;
        foreach (SentFrames sent in sequence.Sent)
        {
            Period? period = sent.UnixMs > 0 ? _period : null;
            int batch = period?.BatchOf(sent.UnixMs) ?? (int)(before * BatchMean.Batches / sequence.Expected);
            int rate = sent.Frame.Rate?.SpreadingFactor ?? 0;
            before += sent.Count;
            period?.Add(sent);
            own.Add(batch, sent);
            _rates[rate].Add(batch, sent);
            _devicesAtRate[rate] += rates.Add(rate) ? 1u : 0;
            foreach (FrameReception reception in sent.IsLost ? [] : sent.Frame.Receptions)
            {
                TallyOf(reception.Gateway, links).Add(batch, sent.Frame, reception);
            }
        }

        var device = DeviceAnalysis.Of(id, sequence, _regions);
        _devices.Add(device);
        _all.Add(own);
        AddLinks(device.Health, links.Values, own.Delivery);
    }

    private void AddLinks(DeviceHealth device, IEnumerable<GatewayTally> links, BatchMean sent)
    {
        IEnumerable<GatewayTally> bestFirst = links.OrderByDescending(link => link.Frames.Received)
            .ThenByDescending(link => link.Frames.MarginDb.Sum)
            .ThenBy(link => link.Id, StringComparer.Ordinal);
        foreach (GatewayTally link in bestFirst)
        {
            bool isBest = ++device.GatewayCount == 1;
            device.BestGateway = isBest ? link.Id : device.BestGateway;
            TallyOf(link.Id, _gateways).AddDevice(link, sent, isBest);
        }
    }

    private static GatewayTally TallyOf(string gateway, Dictionary<string, GatewayTally> tallies) =>
        tallies.TryGetValue(gateway, out GatewayTally? tally) ? tally : tallies[gateway] = new GatewayTally(gateway);

    private LorawanHealth ToHealth(IReadOnlyList<Frame> frames)
    {
        DeviceAnalysis[] devices =
            [.. _devices.OrderByDescending(each => each.Lost).ThenBy(each => each.Health.Id, StringComparer.Ordinal)];
        GatewayTally[] gateways = [.. _gateways.Values
            .OrderByDescending(each => each.Frames.Received)
            .ThenBy(each => each.Id, StringComparer.Ordinal)];
        var health = new LorawanHealth
        {
            FramesExpected = _all.Expected,
            FramesReceived = _all.Received,
            Delivery = _all.Delivery.ToShare(),
            MarginDb = _all.MarginDb.ToMean(),
            AirtimeS = _all.AirtimeS,
            FrameAirtimeMs = _all.AirtimeMs.ToMean(),
            Regions = { frames.Select(_regions.Of).OfType<Region>().Distinct().Select(each => each.Name).Order() },
            DeviceCount = (uint)devices.Length,
            GatewayCount = (uint)gateways.Length,
            Findings = { new HealthFindings(devices, gateways, _period).All() },
            Notes = { HealthNotes.Of(frames, _regions, _period) },
            SpreadingFactors =
                { Enumerable.Range(0, _rates.Length).Where(rate => _rates[rate].Expected > 0).Select(OfRate) },
            Gateways = { gateways.Select(each => each.ToHealth()) },
            Devices = { devices.Select(each => each.Health) },
        };
        if (_period is not null)
        {
            (health.FirstUnixMs, health.LastUnixMs) = (_period.FirstMs, _period.LastMs);
            (health.StepMs, health.LastHour) = ((ulong)_period.StepMs, _period.LastHour);
            health.Timeline.AddRange(_period.Steps);
        }

        return health;
    }

    private SpreadingFactorHealth OfRate(int spreadingFactor)
    {
        FrameTally tally = _rates[spreadingFactor];
        var health = new SpreadingFactorHealth
        {
            FramesExpected = tally.Expected,
            FramesReceived = tally.Received,
            Delivery = tally.Delivery.ToShare(),
            DeviceCount = _devicesAtRate[spreadingFactor],
            MarginDb = tally.MarginDb.ToMean(),
            AirtimeS = tally.AirtimeS,
        };
        if (spreadingFactor > 0)
        {
            health.SpreadingFactor = (uint)spreadingFactor;
        }

        return health;
    }
}
