using IoTRan.Api.V1;

namespace IoTRan.Grains.Coordination;

/// <summary>A network's coordinator, as operators approve moves through it, and adapters make them.</summary>
public interface IMovesGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such network.</summary>
    Task<ListMovesResponse?> ReadMoves();

    Task<MovesChange> ChangeMoves(ChangeMovesRequest request, string who);

    Task<SyncMoveResponse> SyncMove(SyncMoveRequest request, string who);
}

/// <summary>What the audit trail has gained, or else why nothing was done.</summary>
public sealed record MovesChange(string[] What, string? Refusal = null);
