using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;

namespace IoTRan.Control.Uplink;

/// <summary>
/// A network's application server: negotiates a plan with the aggregators when their rates have changed, and takes the
/// nodes to it through the <see cref="SubcarrierLedger"/>.
/// </summary>
public sealed class UplinkLoop : PlanLoop
{
    // Reports come in bursts.
    private const int GatherMs = 50;
    private const int ReviewEveryMs = 250;

    private readonly LoopStart _start;
    private readonly Worker _negotiator;
    private readonly SubcarrierLedger _ledger;
    private readonly long _clearedDoubtUnixMs;
    private readonly Dictionary<string, long> _heardAtMs = [];
    private readonly Dictionary<string, UplinkConfirmation> _confirmed = [];
    private LoopNetwork _network = LoopNetwork.None;
    private string? _settings;
    private UplinkRates? _rates;
    private (UplinkOutcome? Plan, Dictionary<string, NodePlan> Nodes) _target;
    private (UplinkRecord Record, Dictionary<string, NodePlan> Nodes) _inForce;
    private (long Count, long AtMs, bool IsAtPlan, bool HasOrders) _advanced = (-1, 0, false, false);
    private UplinkOutcome? _advice;
    private UplinkProblem? _plannedFor;
    private bool _isOutdated;
    private bool _isOnOldSettings;
    private long _changes;
    private long _plannedPinEdits;
    private long _planEdits;
    private long _proposedEdits;
    private long _storedEdits;
    private long _negotiateAtMs;

    public UplinkLoop(LoopStart start)
        : base(start)
    {
        UplinkRecord stored = start.Stored as UplinkRecord ?? UplinkRecord.None;
        _start = start;
        _negotiator = new Worker(this);
        _ledger = new SubcarrierLedger(stored.Grants, stored.LastVersion);
        _clearedDoubtUnixMs = Math.Max(start.StoreDoubtedAtUnixMs, stored.ClearedDoubtUnixMs);
        _target = (stored.Plan, stored.Plan?.NodesById() ?? []);
        if (start.WasDamaged || (stored.LastVersion > 0 && stored.ClearedDoubtUnixMs < start.StoreDoubtedAtUnixMs))
        {
            _ledger.Doubt();
        }

        _inForce = (stored with { Grants = new(_ledger.Grants) }, _target.Nodes);
    }

    public static LoopKind Kind { get; } = new("uplink", typeof(UplinkRecord), start => new UplinkLoop(start))
    {
        ReceiverOf = report => report.UplinkNode(),
        Queue = "uplink",
        Merge = UplinkMessages.Merge,
    };

    public override bool IsOver => _network.Spec is null && !_advanced.HasOrders && IsSettled;

    private bool IsSettled => SettledChanges == _changes;

    private bool NeedsPlan => _isOutdated || _plannedPinEdits != _ledger.PinEdits;

    private long Edits => _planEdits + _ledger.Edits;

    private UplinkLoopSettings? Settings => _network.Spec?.Uplink;

    public override void Configure(LoopNetwork network)
    {
        _network = network;
        string? settings = Settings is null ? null : $"{Settings.Method} {network.Controls.IsLive} {Declared(network)}";
        bool isAlike = settings == _settings && (settings is not null || _target.Plan is null);
        _settings = settings;
        if (isAlike)
        {
            return;
        }

        _rates =
            Settings is null ? null : new UplinkRates(Settings.Declared, _rates?.Measured ?? _inForce.Record.Measured);
        foreach (string gone in _heardAtMs.Keys.Union(_target.Nodes.Keys).Where(node => !Has(node)).ToArray())
        {
            _heardAtMs.Remove(gone);
            _confirmed.Remove(gone);
            _start.Peers.DismissAggregator(gone);
        }

        _negotiator.Cancel();
        _isOnOldSettings = true;
        _changes++;
        Outdate();
    }

    public override long Take(LoopInput input)
    {
        Array.ForEach(input.Reports, timed => Take(timed.Report, input.AgentId, timed.IsRepeat));
        return input.Reports.Length > 0 ? ++_changes : 0;
    }

    public override long? Step()
    {
        // Most calls are only signs of life, and this goes through every node.
        if (_advanced.Count != _changes + Edits || NowMs - _advanced.AtMs >= ReviewEveryMs)
        {
            ReviewPushBack();
            long writeOffMs = _network.Settings?.PermitMs ?? SubcarrierLedger.PatienceMs;
            long count = _changes + Edits;
            bool isAtPlan = _ledger.Advance(_target.Nodes, Settings?.Declared.Subcarriers ?? 0, writeOffMs, NowMs);
            _advanced = (count, NowMs, isAtPlan, _ledger.Grants.Values.Any(grant => grant.Version + grant.Held > 0));
        }

        if (NeedsPlan && !_negotiator.IsBusy)
        {
            if (NowMs < _negotiateAtMs)
            {
                return _negotiateAtMs - NowMs;
            }

            Negotiate();
        }

        if (_advanced.IsAtPlan && !_negotiator.IsBusy && Edits == _storedEdits)
        {
            SettledChanges = _changes;
        }

        return _advanced.HasOrders || _ledger.IsInDoubt ? ReviewEveryMs : null;
    }

    // No node hears of a grant before it is durable, so a restart cannot hand the same subcarriers out twice.
    public override object? Propose()
    {
        _proposedEdits = Edits;
        return _proposedEdits == _storedEdits
            ? null
            : new UplinkRecord(_target.Plan, new(_rates?.Measured ?? []), new(_ledger.Grants), _ledger.LastVersion)
            {
                ClearedDoubtUnixMs = _ledger.IsInDoubt ? -1 : _clearedDoubtUnixMs,
            };
    }

    public override void Commit(object plan)
    {
        var record = (UplinkRecord)plan;
        _inForce = (record, record.Plan?.NodesById() ?? []);
        _storedEdits = _proposedEdits;
        Revision++;
    }

    public override PlanOrder? OrderFor(string receiver, long toldVersion)
    {
        // Orders that a ledger in doubt has on record may be ones that the nodes have long left.
        Grant? grant = _ledger.IsInDoubt ? null : _inForce.Record.Grants.GetValueOrDefault(receiver);
        if (grant is null || grant.Version == 0 || grant.Version == toldVersion)
        {
            return null;
        }

        UplinkOrders orders =
            grant.ToOrders(receiver, _inForce.Record.Plan, _inForce.Nodes.GetValueOrDefault(receiver));
        return new PlanOrder(receiver, grant.Version) { Message = new ConnectResponse { UplinkOrders = { orders } } };
    }

    public override LoopHealth Health() => View().ToHealth();

    public override ListProblemsResponse Problems() => View().ToProblems();

    public override Description? Describe(Any request)
    {
        UplinkView view = View();
        UplinkMethod method = Settings?.Method ?? default;
        return request.Is(GetUplinkPlanRequest.Descriptor) ? Answer(() => view.ToPlan(method)) : Answer(view.ToAdvice);
    }

    // Each version of the network brings the settings as a new copy, so they are compared as the operator wrote them.
    private static string Declared(LoopNetwork network)
    {
        using var document = JsonDocument.Parse(network.Spec!.Document);
        return document.RootElement.TryGetProperty("uplink", out JsonElement uplink) ? uplink.GetRawText() : "";
    }

    private bool Has(string node) => _rates?.Has(node) ?? false;

    private void Take(Report report, string agentId, bool isRepeat)
    {
        string node = report.UplinkNode()!;
        if (report.UplinkConfirmation is { Leaving: true })
        {
            _ledger.Leave(node, agentId);
            return;
        }

        // A repeat is no sign of life, and may come from an agent that has been replaced.
        if (Has(node) && ((report.Arrivals is not null && !isRepeat) || !_ledger.Grants.ContainsKey(node)))
        {
            _ledger.Attach(node, agentId);
            _heardAtMs[node] = NowMs;
        }
        else if (Has(node))
        {
            _heardAtMs.TryAdd(node, NowMs);
        }

        if (report.UplinkConfirmation is { } confirmed)
        {
            uint subcarriers = Math.Min(confirmed.Subcarriers, UplinkLimits.MostSubcarriers);
            _ledger.Confirm(node, (long)confirmed.Version, (int)subcarriers);
            if (Has(node) && _ledger.Grants.GetValueOrDefault(node)?.Agent == agentId)
            {
                _confirmed[node] = confirmed;
            }
        }
        else if (Has(node) && _rates!.Measure(node, report.Arrivals!.ToMeasurement()))
        {
            Outdate();
        }
    }

    private void Outdate()
    {
        _negotiateAtMs = _isOutdated ? _negotiateAtMs : Math.Max(_negotiateAtMs, NowMs + GatherMs);
        _isOutdated = true;
    }

    private void Negotiate()
    {
        _isOutdated = false;
        _plannedPinEdits = _ledger.PinEdits;
        if (Settings is not { Method: var method })
        {
            Adopt(plan: null, problem: null);
            return;
        }

        UplinkProblem problem = _rates!.TakeProblem(_ledger.Pins);
        var options = UplinkOptions.Live(method);
        long startMs = NowMs;
        _negotiator.Call(
            token =>
                UplinkOutcome.NegotiateAsync(problem, options, Guid.NewGuid(), _start.Peers.AskAggregatorAsync, token),
            plan =>
            {
                // However often reports come, negotiating takes half of the time at most.
                _negotiateAtMs = NowMs + (NowMs - startMs) + GatherMs;
                Adopt(plan, problem);
            });
    }

    private void Adopt(UplinkOutcome? plan, UplinkProblem? problem)
    {
        _isOnOldSettings = false;
        _advice = _network.Controls.IsLive ? null : plan;
        _plannedFor = _advice is null ? problem : null;
        if (_advice is null)
        {
            Target(plan is null ? null : WithPushBack(plan));
        }
    }

    private void Target(UplinkOutcome? plan)
    {
        HashSet<string> changed = [.. plan?.NodesChangedSince(_target.Plan) ?? []];
        _target = (plan, plan?.NodesById() ?? []);
        _ledger.Renew(changed.Contains);
        _planEdits++;
    }

    // Barring makes devices drop packets, so it ends whenever it cannot be kept up to date. The paper knows none.
    private UplinkOutcome WithPushBack(UplinkOutcome plan) =>
        _plannedFor is not null && Settings?.Method == UplinkMethod.Prices && plan.HasOverload()
            ? plan.WithPushBack(_plannedFor, IsReporting)
            : plan.WithoutPushBack();

    private void ReviewPushBack()
    {
        _plannedFor = _negotiator.Fault is null ? _plannedFor : null;
        if (_target.Plan is { } plan && plan.HasOverload() && WithPushBack(plan) is var next
            && next.NodesChangedSince(plan).Any())
        {
            Target(next);
        }
    }

    private bool IsReporting(string node) =>
        _heardAtMs.TryGetValue(node, out long atMs) && NowMs - atMs <= _network.Settings?.StaleAfterMs;

    // Most servers have no traffic of their own, and only ask for their orders.
    private bool HasRatesToReport(string node) =>
        node != UplinkOutcome.ServerId || _rates?.Measured.GetValueOrDefault(node)?.ArrivalsPerS.Count > 0;

    private bool HasConfirmed(string node) => _confirmed.TryGetValue(node, out UplinkConfirmation? confirmed)
        && (long)confirmed.Version == _ledger.Grants[node].Version
        && confirmed.Subcarriers == (_target.Nodes.GetValueOrDefault(node)?.Subcarriers ?? 0);

    private UplinkView View()
    {
        UplinkOutcome? plan = _inForce.Record.Plan;
        string? fault = StoreFault ?? _negotiator.Fault;
        UplinkAdvice advice = _advice is null ? UplinkAdvice.None : UplinkAdvice.Of(plan, _advice);

        // A plan that was not made for the latest rates has the figures of the old ones.
        bool isOutdated = _rates is not null && (fault is not null || advice.Nodes.Length > 0);
        UplinkOutcome? shown = isOutdated ? plan?.Under(_rates!.ToProblem(_ledger.Pins)) : _advice ?? plan;
        ILookup<bool, string> byConfirmation = _ledger.Grants.Keys.ToLookup(HasConfirmed);
        return new UplinkView(shown, IsSettled, fault, advice)
        {
            IsOnOldSettings = _isOnOldSettings || !ReferenceEquals(plan, _target.Plan),
            Silent = [.. _heardAtMs.Keys.Where(node => !IsReporting(node) && HasRatesToReport(node))],
            Pinned = [.. _ledger.Pins.Keys],
            Confirmed = [.. byConfirmation[true]],
            Unconfirmed = [.. byConfirmation[false].Where(node => _ledger.Grants[node].Version > 0)],
        };
    }
}
