using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using static IoTRan.Silo.Operators.CallErrors;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that list and approve the moves of real networks.</summary>
internal sealed class MoveCalls(OperatorCall call)
{
    public async Task<ListMovesResponse> ListAsync() =>
        await call.Grain<IMovesGrain>().ReadMoves() ?? throw call.NotFound();

    public async Task<ChangeMovesResponse> ChangeAsync(ChangeMovesRequest request)
    {
        NetworkSpec spec = await call.ReadSpecAsync();
        Require(FieldRules.Required("approve", request.Approve.Count + request.Unapprove.Count > 0, "it or unapprove"));
        IEnumerable<string> named = request.Approve.Select(approval => approval.Station).Concat(request.Unapprove);
        if (named.Except(spec.Stations.Select(station => station.Site.Id)).FirstOrDefault() is { } unknown)
        {
            throw call.NoStation(unknown);
        }

        foreach (MoveApproval approval in request.Approve)
        {
            Require(FieldRules.Required("to", approval.HasTo, "the channel to move to"));
            Require(FieldRules.Channel("channel", true, approval.To, spec.Settings.Plan));
        }

        MovesChange change = await call.Grain<IMovesGrain>().ChangeMoves(request, call.Who);
        return change.Refusal is { } refusal ? throw Cannot(refusal) : new() { What = { change.What } };
    }
}
