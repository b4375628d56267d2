using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Control.Moves;

/// <summary>How a real network was doing before a move, and whether it does worse after it.</summary>
public sealed record MeasuredHealth(long Routers, long Sent, long Lost)
{
    private const double LeastRise = 0.01;
    private const double SpreadsOfRise = 2;
    private const int MostNamed = 5;

    private double Loss => (double)Lost / Sent;

    public static MeasuredHealth Of(NetworkHealth health) =>
        new(health.Routers, health.Sent, Math.Max(0, (long)health.Sent - health.Delivered));

    /// <summary>The finding says what was compared, so that a check of nothing does not pass for a good one.</summary>
    public (bool IsWorse, string Finding) Compare(NetworkHealth measured)
    {
        MeasuredHealth after = Of(measured);
        if (after.Routers < Routers)
        {
            string silent = measured.Silent.Count > 0 ? $" (silent: {UserText.Named(measured.Silent, MostNamed)})" : "";
            return (true, $"the routers that answer fell from {Routers} to {after.Routers}{silent}");
        }

        string routers = after.Routers == 0
            ? "it has no router to ask"
            : $"the routers that answer went from {Routers} to {after.Routers}";
        if (Sent == 0 || after.Sent == 0)
        {
            return (false, $"{routers}, and no packets were counted to compare");
        }

        string losses = $"from {Loss:0.0%} of {Sent} packets to {after.Loss:0.0%} of {after.Sent}";
        return HasRisenTo(after) ? (true, $"its loss rose {losses}") : (false, $"{routers}, and its loss {losses}");
    }

    // A move back is an outage too, so chance alone must seldom cause one.
    private bool HasRisenTo(MeasuredHealth after)
    {
        double pooled = (double)(Lost + after.Lost) / (Sent + after.Sent);
        double variance = DeliveryHistory.Burstiness * pooled * (1 - pooled) * ((1.0 / Sent) + (1.0 / after.Sent));
        return after.Loss - Loss > Math.Max(LeastRise, SpreadsOfRise * Math.Sqrt(variance));
    }
}
