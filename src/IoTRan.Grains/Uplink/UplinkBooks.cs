using IoTRan.Control.Uplink;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;
using IoTRan.Uplink.Planning;
using IoTRan.Uplink.Protocol;

namespace IoTRan.Grains.Uplink;

/// <summary>
/// All that the server knows: the settings, what the nodes have measured, the plan, and who holds which subcarriers.
/// </summary>
internal sealed class UplinkBooks(UplinkRecord stored)
{
    private readonly Dictionary<string, Measurement> _measured = new(stored.Measured);
    private readonly Dictionary<string, long> _heardAtMs = [];
    private readonly Dictionary<string, Confirmed> _confirmed = [];
    private Dictionary<string, NodePlan> _nodePlans = stored.Plan?.NodesById() ?? [];
    private NetworkDirectory? _directory;
    private HashSet<string> _nodes = [];
    private Aggregator? _serverAsPlanned;
    private bool _isOutdated;
    private long _plannedPinEdits;
    private long _edits;

    public SubcarrierLedger Ledger { get; } = new(stored.Grants, stored.LastVersion);

    public UplinkOutcome? Plan { get; private set; } = stored.Plan;

    /// <summary>What would follow the plan, were the network live. Null while it is.</summary>
    public UplinkOutcome? Advice { get; private set; }

    public bool IsOnOldSettings { get; private set; }

    public bool HasUplink => Settings is not null;

    public bool NeedsPlan => _isOutdated || _plannedPinEdits != Ledger.PinEdits;

    /// <summary>Rises with every change that has to be stored.</summary>
    public long Edits => _edits + Ledger.Edits;

    public IEnumerable<string> AggregatorIds => _nodes.Where(node => node != UplinkOutcome.ServerId);

    private UplinkLoopSettings? Settings => _directory?.Uplink;

    /// <summary>True if the uplink's own settings have changed, or whether it is live.</summary>
    public bool Configure(NetworkDirectory directory)
    {
        bool isNew =
            _directory is null ? directory.Uplink is not null || Plan is not null : !AreAlike(Settings, directory.Uplink);
        isNew |= directory.Uplink is not null && _directory?.Controls.IsLive != directory.Controls.IsLive;
        _directory = directory;
        if (isNew)
        {
            _nodes = Settings is null ? [] : [UplinkOutcome.ServerId, .. Settings.Declared.Aggregators.Select(each => each.Id)];
            foreach (string gone in _measured.Keys.Union(_heardAtMs.Keys).Except(_nodes).ToArray())
            {
                _measured.Remove(gone);
                _heardAtMs.Remove(gone);
                _confirmed.Remove(gone);
            }

            (_isOutdated, IsOnOldSettings) = (true, true);
        }

        return isNew;
    }

    public void Measure(string node, Measurement measurement)
    {
        if (Settings?.Declared is not { } declared || !_nodes.Contains(node))
        {
            return;
        }

        _measured[node] = _measured.GetValueOrDefault(node, Measurement.None).Then(measurement);
        _isOutdated |= node != UplinkOutcome.ServerId
            || _serverAsPlanned is null || Measurement.Matters(declared.Traffic, _serverAsPlanned, ServerIn(declared));
    }

    public void Note(string agentId, NodeNote note)
    {
        if (note.IsLeaving)
        {
            Ledger.Leave(note.Node, agentId);
        }
        else if (_nodes.Contains(note.Node) && (note.HasReported || !Ledger.Grants.ContainsKey(note.Node)))
        {
            Ledger.Attach(note.Node, agentId);
            _heardAtMs[note.Node] = MonotonicClock.NowMs;
        }

        if (note.Confirmed is { } confirmed)
        {
            int subcarriers = Math.Clamp(confirmed.Subcarriers, 0, (int)UplinkLimits.MostSubcarriers);
            Ledger.Confirm(note.Node, confirmed.Version, subcarriers);
            if (_nodes.Contains(note.Node) && Ledger.Grants.GetValueOrDefault(note.Node)?.Agent == agentId)
            {
                _confirmed[note.Node] = confirmed;
            }
        }
    }

    /// <summary>What the next plan is for, as far as the server knows it. Null if the network has no uplink.</summary>
    public (UplinkProblem Problem, UplinkOptions Options)? TakeProblem()
    {
        (_isOutdated, _plannedPinEdits) = (false, Ledger.PinEdits);
        if (Settings is not (var declared, var method))
        {
            return null;
        }

        _serverAsPlanned = ServerIn(declared);
        return (AsMeasured(declared), UplinkOptions.Live(method));
    }

    public UplinkOutcome? AtLatestRates(UplinkOutcome? plan) =>
        Settings is null ? plan : plan?.Under(AsMeasured(Settings.Declared));

    /// <summary>The nodes that have confirmed their latest orders, with the count that the plan gives them.</summary>
    public string[] Confirmed()
    {
        bool IsConfirmed(string node) => Ledger.Grants.TryGetValue(node, out Grant? grant)
            && _confirmed[node] == new Confirmed(grant.Version, _nodePlans.GetValueOrDefault(node)?.Subcarriers ?? 0);

        return [.. _confirmed.Keys.Where(IsConfirmed)];
    }

    public void Adopt(UplinkOutcome? plan)
    {
        (Advice, IsOnOldSettings) = (_directory is { Controls.IsLive: false } ? plan : null, false);
        if (Advice is not null)
        {
            return;
        }

        HashSet<string> changed = [.. plan?.NodesChangedSince(Plan) ?? []];
        (Plan, _nodePlans) = (plan, plan?.NodesById() ?? []);
        Ledger.Renew(changed.Contains);
        _edits++;
    }

    /// <summary>True if every node that has an agent has been granted what the plan gives it.</summary>
    public bool Advance()
    {
        long writeOffMs = _directory?.Settings?.PermitMs ?? SubcarrierLedger.PatienceMs;
        return Ledger.Advance(_nodePlans, Settings?.Declared.Subcarriers ?? 0, writeOffMs, MonotonicClock.NowMs);
    }

    public string[] Silent() =>
        [.. _heardAtMs.Where(heard => MonotonicClock.NowMs - heard.Value > _directory?.Settings?.StaleAfterMs)
            .Select(heard => heard.Key)];

    public UplinkRecord ToRecord(long storeDoubtedAtUnixMs) =>
        new(Plan, new(_measured), new(Ledger.Grants), Ledger.LastVersion)
        {
            ClearedDoubtUnixMs = Ledger.IsInDoubt ? -1 : Math.Max(storeDoubtedAtUnixMs, stored.ClearedDoubtUnixMs),
        };

    // Any change to the network brings the settings anew, and between silos even the same ones arrive as a copy.
    private static bool AreAlike(UplinkLoopSettings? first, UplinkLoopSettings? second)
    {
        static bool HaveSameRates(Aggregator one, Aggregator other) =>
            one with { ArrivalsPerS = other.ArrivalsPerS } == other && one.ArrivalsPerS.SequenceEqual(other.ArrivalsPerS);

        if (first is not (var old, var oldMethod) || second is not (var now, var method))
        {
            return first == second;
        }

        return (oldMethod, old.Traffic.Service, old.ServerBps, old.Subcarriers, old.Aggregators.Length)
            == (method, now.Traffic.Service, now.ServerBps, now.Subcarriers, now.Aggregators.Length)
            && old.Traffic.Classes.SequenceEqual(now.Traffic.Classes) && old.DirectPerS.SequenceEqual(now.DirectPerS)
            && old.Aggregators.Zip(now.Aggregators, HaveSameRates).All(isSame => isSame);
    }

    private UplinkProblem AsMeasured(UplinkProblem declared)
    {
        Aggregator Known(Aggregator each) => WithMeasured(each, declared.Traffic) with
        {
            PinnedSubcarriers = each.Bids && Ledger.Pins.TryGetValue(each.Id, out int count) ? count : null,
        };
        Aggregator server = ServerIn(declared);
        return declared with
        {
            ServerBps = server.RateBps!.Value,
            DirectPerS = server.ArrivalsPerS,
            Aggregators = Array.ConvertAll(declared.Aggregators, Known),
        };
    }

    private Aggregator ServerIn(UplinkProblem declared) =>
        WithMeasured(new Aggregator(UplinkOutcome.ServerId, declared.DirectPerS, declared.ServerBps), declared.Traffic);

    private Aggregator WithMeasured(Aggregator node, Traffic traffic) =>
        _measured.GetValueOrDefault(node.Id)?.Onto(node, traffic) ?? node;
}
