using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Grains.Stations;
using IoTRan.Radio;

namespace IoTRan.Grains.Coordination;

/// <summary>
/// Joins the stations' advice, the operators' approvals and the adapters' results in the stored moves.
/// </summary>
internal sealed class MoveKeeper(
    NetworkRegistry registry, NetworkEditor editor, StationTracker stations, TimeProvider time)
{
    // The advice on a move's result needs a moment to start, and must not change from one report to the next.
    private const int SteadyAfterMs = 2000;

    private readonly AdapterRoster _adapters = new();
    private (StationNow[] Stations, long SinceMs) _steady = ([], 0);
    private Task _tidying = Task.CompletedTask;

    private NetworkSpec? Spec => registry.Record?.Wanted;

    private MoveLedger Ledger => registry.Record?.Moves ?? MoveLedger.Empty;

    public ListMovesResponse? Describe()
    {
        if (Spec is not { Approval: not null } spec)
        {
            return Spec is null ? null : new ListMovesResponse();
        }

        StationNow[] all = StationsNow();
        var list = new ListMovesResponse
        {
            Approval = true,
            WindowOpen = new MoveEdit(Ledger, spec, time.UnixMs).IsWindowOpen(),
            Advised = { all.Select(Advised).OfType<Move>() },
            Moves = { Ledger.Moves.Select(Described) },
            Radios = { all.Select(station => RadioOf(station.Id)) },
            Settled = IsSteady(all),
        };
        if (spec.Controls.Window is { } window)
        {
            list.Window = window;
        }

        return list;
    }

    public async Task<MovesChange> ChangeAsync(ChangeMovesRequest request, string who)
    {
        try
        {
            return new MovesChange(await editor.EditMovesAsync(edit =>
            {
                Dictionary<string, StationNow> byId = StationsNow().ToDictionary(station => station.Id);
                foreach (string station in request.Unapprove)
                {
                    edit.Unapprove(station, who, request.HasIfState ? request.IfState : null);
                }

                foreach (MoveApproval approval in request.Approve)
                {
                    var removed = new StationNow(approval.Station, Channel: null, Advice: null);
                    edit.Approve(approval, byId.GetValueOrDefault(approval.Station, removed), who);
                }
            }));
        }
        catch (EditRefusedException refusal)
        {
            return new MovesChange([], refusal.Message);
        }
    }

    public async Task<SyncMoveResponse> SyncAsync(SyncMoveRequest request, string who)
    {
        HashSet<string> known = [.. Spec?.Stations.Select(station => station.Site.Id) ?? []];
        RadioState[] radios = [.. request.Radios.Where(radio => known.Contains(radio.Station))];
        Array.ForEach(radios, radio => _adapters.Note(request.AdapterId, radio, time.MonotonicMs));
        bool IsItsOwn(ApprovedMove move) =>
            _adapters.Speaks(request.AdapterId, move.Station) && radios.Any(radio => radio.Station == move.Station);

        await editor.EditMovesAsync(edit =>
        {
            edit.Tidy();
            if (request.Result is { } result && edit.Ledger.UnderWay is { } move && IsItsOwn(move))
            {
                edit.Take(result, who);
            }

            StationNow[] all = StationsNow();
            edit.StartNext(all, IsSteady(all));
        });
        return new SyncMoveResponse
        {
            Step = Spec?.Approval is { } settings && Ledger.UnderWay is { } due && IsItsOwn(due)
                ? due.ToStep(settings, time.UnixMs)
                : null,
            Approval = Spec?.Approval is not null,
            Stations = { radios.Select(radio => radio.Station) },
        };
    }

    /// <summary>Moves lapse with no adapter there, too. This does not wait, and a failure is tried again.</summary>
    public void StartTidying()
    {
        if (_tidying.IsCompleted && Ledger.Open() is not [])
        {
            _tidying = editor.EditMovesAsync(edit => edit.Tidy(), isAnswered: false);
            _tidying.Ignore();
        }
    }

    private RadioState RadioOf(string station) => _adapters.RadioOf(station, time.MonotonicMs);

    private StationNow[] StationsNow()
    {
        Dictionary<string, StationSummary> summaries = stations.Summaries().ToDictionary(summary => summary.Id);
        StationNow Now(string id) => new(
            id,
            RadioOf(id) is { HasChannel: true } radio ? (int)radio.Channel : null,
            summaries.GetValueOrDefault(id)?.Sharing?.Advice);

        return [.. Spec?.Stations.Select(station => Now(station.Site.Id)) ?? []];
    }

    private bool IsSteady(StationNow[] all)
    {
        static (string, int?, int?) Gist(StationNow station) => (station.Id, station.Channel, station.Advice?.To);

        bool isPlanned = stations.IsUpToDate() && stations.Summaries().All(summary => summary.IsSettled)
            && all.All(each => each.Channel is null || (each.Advice?.From ?? each.Channel) == each.Channel);
        if (!isPlanned || !all.Select(Gist).SequenceEqual(_steady.Stations.Select(Gist)))
        {
            _steady = (all, time.MonotonicMs);
        }

        return time.MonotonicMs - _steady.SinceMs >= SteadyAfterMs;
    }

    private Move? Advised(StationNow station) =>
        station.Advice is { } advice && advice.From == station.Channel && Ledger.OpenAt(station.Id) is null
            ? advice.ToMessage(station.Id, Ledger.WhyWindowSkips(station.Id, time.UnixMs) ?? "")
            : null;

    private Move Described(ApprovedMove move)
    {
        Move message = move.ToMessage();
        if (!move.HasEnded && RadioOf(move.Station) is { HasChannel: false, Fault: var fault })
        {
            message.Detail = $"{message.Detail}; waiting, as {fault}".TrimStart(';', ' ');
        }

        return message;
    }
}
