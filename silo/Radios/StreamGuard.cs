using System.Threading.RateLimiting;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Silo.Security;

namespace IoTRan.Silo.Radios;

/// <summary>Refuses the reports that a stream's credential does not cover, and any too large or too fast.</summary>
internal sealed class StreamGuard(Credential caller, int mostReportsPerSecond) : IDisposable
{
    // Refilled when it runs out, which spares each stream a timer.
    private readonly TokenBucketRateLimiter _rate = new(new()
    {
        TokenLimit = mostReportsPerSecond,
        TokensPerPeriod = mostReportsPerSecond,
        ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        AutoReplenishment = false,
    });

    public ReportFault? Check(Report report)
    {
        if (ReportSizes.Check(report) is { } tooLarge)
        {
            return new(tooLarge.Code, tooLarge.Reason);
        }

        if (report.Lorawan is { } feed)
        {
            return feed.Health?.Gateways.FirstOrDefault(gateway => !caller.SpeaksForStation(gateway.Id)) is { } other
                ? Forbidden($"the LoRaWAN health of {UserText.Quote(other.Id)}. Give --only-stations")
                : null;
        }

        string? node = report.UplinkNode();

        // These name no station, and reach none.
        bool isHarmless = report.HasUnreadable || report is { AskProgress: true, Station: "" };
        if (!isHarmless && !(node is null ? caller.SpeaksForStation(report.Station) : caller.SpeaksForNode(node)))
        {
            string subject = node is "" ? "the server" : UserText.Quote(node ?? report.Station);
            return Forbidden(subject);
        }

        // Confirmations free channels for others, so they always pass.
        bool isCounted = ReportChecks.IsFromRadio(report) || report.Want is not null || report.Arrivals is not null;
        return !isCounted || TryCount() || (_rate.TryReplenish() && TryCount())
            ? null
            : new(RefusalCode.TooFast, $"this stream sends more than {mostReportsPerSecond} reports a second");
    }

    public void Dispose() => _rate.Dispose();

    private ReportFault Forbidden(string subject) =>
        new(RefusalCode.Forbidden, $"the token {UserText.Quote(caller.Name)} is not good for {subject}");

    private bool TryCount() => _rate.AttemptAcquire().IsAcquired;
}
