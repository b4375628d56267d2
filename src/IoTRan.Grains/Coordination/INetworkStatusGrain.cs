using IoTRan.Api.V1;
using IoTRan.Control.Explanations;

namespace IoTRan.Grains.Coordination;

/// <summary>A network's coordinator, as operators watch the network through it. Null means no such network.</summary>
public interface INetworkStatusGrain : IGrainWithStringKey
{
    Task<NetworkSummary?> ReadSummary();

    /// <summary>The stations' part of the status. The Orleans dashboard shows it under Grain Details.</summary>
    Task<GetStatusResponse?> GetState();

    /// <summary>The stations' part, from their summaries.</summary>
    Task<ListProblemsResponse?> ReadProblems();

    Task<GetLayoutResponse?> ReadLayout();

    /// <inheritdoc cref="Watching.NetworkJournal.History"/>
    Task<GetHistoryResponse?> ReadHistory(long afterUnixMs);

    /// <inheritdoc cref="Watching.NetworkJournal.Events"/>
    Task<ListEventsResponse?> ReadEvents(string? stationId, int most, string text = "");

    /// <summary>The stations whose radios may be on a channel that an operator has ruled out.</summary>
    Task<ForbiddenUse[]> ReadForbiddenUse();

    /// <summary>The stations that must not share a channel with this one: its neighbours, and theirs.</summary>
    Task<string[]> ReadRivals(string stationId);
}
