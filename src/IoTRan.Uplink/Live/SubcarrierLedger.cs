namespace IoTRan.Uplink.Live;

/// <summary>What one node with an agent has been told.</summary>
/// <param name="Agent">The one that spoke for it last.</param>
/// <param name="Version">Of its latest orders, or 0 before the first.</param>
/// <param name="Granted">The subcarriers in those.</param>
/// <param name="Held">The most that it may still be using.</param>
public sealed record Grant(string Agent, long Version = 0, int Granted = 0, int Held = 0);

/// <summary>
/// Takes the nodes from one plan to the next so that the subcarriers in use never add up to more than there are. A count falls
/// at once, but rises only into subcarriers that others have confirmed they no longer use. Store it before sending from it.
/// </summary>
public sealed class SubcarrierLedger(IReadOnlyDictionary<string, Grant> stored, long lastVersion)
{
    /// <summary>A node that takes longer to give subcarriers up keeps them, and the others are planned without them.</summary>
    public const int PatienceMs = 3000;

    /// <summary>How long a ledger in doubt waits for the nodes to say what they are using.</summary>
    public const int DoubtMs = 10_000;

    // No ledger counts this far, so a node that claims to have is at fault.
    private const long HighestVersion = 1L << 52;

    private readonly Dictionary<string, Grant> _grants = new(stored);
    private readonly Dictionary<string, long> _owingSinceMs = [];
    private readonly Dictionary<string, int> _pins = [];

    // The nodes that have said what they are using. Null unless the ledger has been in doubt.
    private HashSet<string>? _heardInDoubt;
    private long? _doubtedAtMs;

    public IReadOnlyDictionary<string, Grant> Grants => _grants;

    public long LastVersion { get; private set; } = lastVersion;

    /// <summary>The counts that the next plan must keep.</summary>
    public IReadOnlyDictionary<string, int> Pins => _pins;

    /// <summary>Rises with every change that has to be stored.</summary>
    public long Edits { get; private set; }

    /// <summary>Rises whenever the pins change.</summary>
    public long PinEdits { get; private set; }

    /// <summary>It issues nothing, since nodes may be obeying orders that it knows nothing of.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>For a ledger that was lost or may be old: it starts again from what the nodes say. Only once.</summary>
    public void Doubt()
    {
        if (_heardInDoubt is null)
        {
            (_heardInDoubt, IsInDoubt) = ([], true);
            foreach ((string node, Grant grant) in _grants.ToArray())
            {
                // One that stays silent may still be using all that it held.
                Set(node, grant with { Version = 0 });
                Release(node);
            }
        }
    }

    public void Attach(string node, string agent) =>
        Set(node, (_grants.GetValueOrDefault(node) ?? new Grant(agent)) with { Agent = agent });

    public void Confirm(string node, long version, int subcarriers)
    {
        if (!_grants.TryGetValue(node, out Grant? grant) || version is < 0 or >= HighestVersion)
        {
            return;
        }

        bool isUnknown = version > LastVersion;
        if (isUnknown)
        {
            Doubt();
        }

        if (isUnknown || IsInDoubt)
        {
            LastVersion = Math.Max(LastVersion, version);
            Set(node, new Grant(grant.Agent, Version: 0, Granted: subcarriers, Held: subcarriers));
            _heardInDoubt!.Add(node);
        }
        else if (grant.Version == version && grant.Granted == subcarriers)
        {
            Set(node, grant with { Held = grant.Granted });
            Release(node);
        }
    }

    /// <summary>An agent that has been replaced does not speak for the node's subcarriers any more.</summary>
    public void Leave(string node, string agent)
    {
        if (_grants.GetValueOrDefault(node)?.Agent == agent)
        {
            Forget(node);
        }
    }

    /// <summary>These nodes have new orders, whether or not their counts change.</summary>
    public void Renew(Func<string, bool> hasNewOrders)
    {
        foreach (string node in _grants.Keys.Where(node => !IsInDoubt && hasNewOrders(node)).ToArray())
        {
            Issue(node, _grants[node].Granted);
        }
    }

    /// <summary>Moves every count as near to the plan as is safe. True if all are there.</summary>
    /// <param name="plan">By node. One that is missing has been removed.</param>
    /// <param name="subcarriers">How many there are.</param>
    /// <param name="writeOffMs">How long a removed node is waited for. Its operator has said that it is gone.</param>
    /// <param name="nowMs">By any clock that does not go back.</param>
    public bool Advance(IReadOnlyDictionary<string, NodePlan> plan, int subcarriers, long writeOffMs, long nowMs)
    {
        if (IsInDoubt && !TryEndDoubt(plan, nowMs))
        {
            return false;
        }

        int TargetOf(string node) => plan.GetValueOrDefault(node)?.Subcarriers ?? 0;
        foreach (string node in _grants.Keys.ToArray())
        {
            if (TargetOf(node) < _grants[node].Granted || (_grants[node].Version == 0 && plan.ContainsKey(node)))
            {
                Issue(node, Math.Min(TargetOf(node), _grants[node].Granted));
            }

            ChaseDebt(node, plan.GetValueOrDefault(node), writeOffMs, nowMs);
        }

        int free = subcarriers - _grants.Values.Sum(grant => grant.Held);
        foreach ((string node, Grant grant) in _grants.Where(each => TargetOf(each.Key) > each.Value.Granted).ToArray())
        {
            int needed = Math.Max(0, TargetOf(node) - grant.Held);
            if (needed == 0 || needed <= free)
            {
                free -= needed;
                Issue(node, TargetOf(node));
            }
        }

        return _grants.All(each => each.Value.Granted == TargetOf(each.Key));
    }

    private bool TryEndDoubt(IReadOnlyDictionary<string, NodePlan> plan, long nowMs)
    {
        _doubtedAtMs ??= nowMs;
        bool hasHeardAll =
            plan.Count > 0 && plan.All(node => node.Value.Subcarriers is null || _heardInDoubt!.Contains(node.Key));
        IsInDoubt = !hasHeardAll && nowMs - _doubtedAtMs < DoubtMs;
        Edits += IsInDoubt ? 0 : 1;
        return !IsInDoubt;
    }

    private void ChaseDebt(string node, NodePlan? planned, long writeOffMs, long nowMs)
    {
        Grant grant = _grants[node];
        if (grant.Held == grant.Granted)
        {
            _owingSinceMs.Remove(node);
            if (planned is null && grant.Version > 0)
            {
                Forget(node);
            }

            return;
        }

        _owingSinceMs.TryAdd(node, nowMs);
        if (planned?.Subcarriers is null && nowMs - _owingSinceMs[node] >= writeOffMs)
        {
            Set(node, grant with { Held = 0 });
            Release(node);
        }
        else if (planned?.Subcarriers is not null && nowMs - _owingSinceMs[node] >= PatienceMs && _pins.TryAdd(node, grant.Held))
        {
            PinEdits++;
        }
    }

    private void Issue(string node, int count) =>
        Set(node, _grants[node] with { Version = ++LastVersion, Granted = count, Held = Math.Max(count, _grants[node].Held) });

    private void Set(string node, Grant grant)
    {
        Edits += grant == _grants.GetValueOrDefault(node) ? 0 : 1;
        _grants[node] = grant;
    }

    private void Forget(string node)
    {
        _grants.Remove(node);
        Edits++;
        Release(node);
    }

    private void Release(string node)
    {
        _owingSinceMs.Remove(node);
        PinEdits += _pins.Remove(node) ? 1 : 0;
    }
}
