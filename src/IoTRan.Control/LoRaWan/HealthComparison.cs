using IoTRan.Api.V1;
using MathNet.Numerics.Distributions;

namespace IoTRan.Control.LoRaWan;

public enum Trend
{
    Unclear,
    Higher,
    Lower,
}

/// <summary>One figure in two periods.</summary>
/// <param name="Subject">The figure's name, or whose delivery it is.</param>
/// <param name="Before">In the first period.</param>
/// <param name="After">In the second.</param>
/// <param name="Change">The second less the first.</param>
/// <param name="Trend">Unclear if chance could explain it, in a list of this length.</param>
public sealed record FigureChange(string Subject, Estimate Before, Estimate After, Estimate Change, Trend Trend);

/// <summary>
/// Two periods of one network. Only the devices heard in both count, as another mix would pass for a change.
/// </summary>
public sealed class HealthComparison
{
    public HealthComparison(
        IReadOnlyList<Frame> before, IReadOnlyList<Frame> after, CancellationToken cancellation = default)
    {
        HashSet<string> earlier = [.. before.Select(frame => frame.Device)];
        HashSet<string> later = [.. after.Select(frame => frame.Device)];
        OnlyBefore = [.. earlier.Except(later).Order(StringComparer.Ordinal)];
        OnlyAfter = [.. later.Except(earlier).Order(StringComparer.Ordinal)];

        // Likewise for a gateway, which would otherwise seem to do worse for having heard one more device once.
        ILookup<string, string> gatewaysOf = before.Concat(after)
            .SelectMany(frame => frame.Receptions, (frame, reception) => (frame.Device, reception.Gateway))
            .Distinct()
            .ToLookup(link => link.Device, link => link.Gateway);
        Before =
            HealthAnalysis.Of([.. before.Where(frame => later.Contains(frame.Device))], 0, gatewaysOf, cancellation);
        After =
            HealthAnalysis.Of([.. after.Where(frame => earlier.Contains(frame.Device))], 0, gatewaysOf, cancellation);

        Delivery = Compare("delivery", Before.Delivery, After.Delivery);
        MarginDb = Compare("margin", Before.MarginDb, After.MarginDb);
        FrameAirtimeMs = Compare("airtime of a frame", Before.FrameAirtimeMs, After.FrameAirtimeMs);
        SpreadingFactors = Deliveries(health => health.SpreadingFactors
            .Where(each => each.HasSpreadingFactor).Select(each => ($"{each.SpreadingFactor}", each.Delivery)));
        Gateways = WorstFirst(Deliveries(health => health.Gateways.Select(each => (each.Id, each.Delivery))));
        Devices = WorstFirst(Deliveries(health => health.Devices.Select(each => (each.Id, each.Delivery))));
    }

    public LorawanHealth Before { get; }

    public LorawanHealth After { get; }

    public string[] OnlyBefore { get; }

    public string[] OnlyAfter { get; }

    /// <summary>Null, as the next two, if either period lacks it.</summary>
    public FigureChange? Delivery { get; }

    public FigureChange? MarginDb { get; }

    public FigureChange? FrameAirtimeMs { get; }

    /// <summary>The delivery of each that both periods have, as in the next two.</summary>
    public FigureChange[] SpreadingFactors { get; }

    public FigureChange[] Gateways { get; }

    public FigureChange[] Devices { get; }

    private static FigureChange[] WorstFirst(FigureChange[] changes) =>
    [
        .. changes.OrderBy(each => each.Trend == Trend.Unclear).ThenBy(each => each.Change.Value)
            .ThenBy(each => each.Subject, StringComparer.Ordinal),
    ];

    // The interval is Newcombe's, from those of the two figures.
    private static FigureChange? Compare(string subject, Estimate? before, Estimate? after, double widening = 1)
    {
        if (before is null || after is null)
        {
            return null;
        }

        double change = after.Value - before.Value;
        if (!before.HasLow || !after.HasLow)
        {
            return new(subject, before, after, new Estimate { Value = Math.Round(change, 6) }, Trend.Unclear);
        }

        double below = double.Hypot(after.Value - after.Low, before.High - before.Value);
        double above = double.Hypot(after.High - after.Value, before.Value - before.Low);
        Trend trend =
            change > widening * below ? Trend.Higher : -change > widening * above ? Trend.Lower : Trend.Unclear;
        return new(subject, before, after, BatchMean.Rounded(change, change - below, change + above), trend);
    }

    private FigureChange[] Deliveries(Func<LorawanHealth, IEnumerable<(string Id, Estimate Delivery)>> listOf)
    {
        var pairs = listOf(Before)
            .Join(listOf(After), each => each.Id, each => each.Id, (one, other) => (one, other))
            .ToArray();

        // Bonferroni's correction. Without it, one in twenty of a long list would seem to have changed.
        double widening = Normal.InvCDF(0, 1, 1 - (0.025 / Math.Max(1, pairs.Length))) / BatchMean.Z95;
        return [.. pairs.Select(pair => Compare(pair.one.Id, pair.one.Delivery, pair.other.Delivery, widening)!)];
    }
}
