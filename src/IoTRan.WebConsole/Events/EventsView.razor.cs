using Microsoft.AspNetCore.WebUtilities;

namespace IoTRan.WebConsole.Events;

/// <summary>The changes of channels with their causes, and the audit trail, which outlasts the network.</summary>
public sealed partial class EventsView
{
    private const uint MostShown = 100;
    private const string NoDecisions = "No station has changed its channels yet. They do once their radios report.";

    private bool _isPaused;

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        if (_isPaused && before is not null && place == ShownPlace)
        {
            return before;
        }

        string text = place.Text ?? "";
        ListAuditTrailResponse audit = await Silo.ListAuditTrailAsync(new() { Network = place.Network, Text = text });
        if (await Silo.GetStatusAsync(new() { Network = place.Network }).OrNullAsync() is null)
        {
            return new Reading(null, audit);
        }

        var request = new ListEventsRequest { Network = place.Network, Limit = MostShown, Text = text };
        if (place.Station is not null)
        {
            request.Station = place.Station;
        }

        return new Reading(await Silo.ListEventsAsync(request), audit);
    }

    private string DownloadOf(string file, string? station) => QueryHelpers.AddQueryString(
        $"v1/networks/{Place.Network}/{file}",
        new Dictionary<string, string?> { ["station"] = station, ["text"] = ShownPlace.Text });

    private Row RowOf(DecisionEvent decision) => new(
        $"{decision.UnixMs} {decision.Station}",
        [
            Viewer.DateAndTime(decision.UnixMs),
            Cell.Link(decision.Station, ShownPlace.AtStation(decision.Station).Href),
            decision.Reason,
        ]);

    private Row RowOf(AuditedChange change) =>
        new($"{change.UnixMs}", [Viewer.DateAndTime(change.UnixMs), change.Who, change.What]);

    /// <param name="Events">Null if the network has been deleted.</param>
    /// <param name="Audit">The latest page.</param>
    public sealed record Reading(ListEventsResponse? Events, ListAuditTrailResponse Audit);
}
