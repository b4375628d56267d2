using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Coordination;

/// <summary>
/// All that is stored of a network, and how it moves towards what its operator wants. It stays after a deletion.
/// </summary>
internal sealed record NetworkRecord
{
    public const int NewestFormat = 3;

    /// <summary>Older ones go to the archive.</summary>
    public const int MostAuditEntries = 100;

    /// <summary>As it was stored.</summary>
    public int Format { get; init; } = 1;

    /// <summary>What was last applied, or null once the network has been deleted.</summary>
    public required NetworkSpec? Wanted { get; init; }

    /// <summary>The edition at which it was last deleted, which a network of the same name goes on from.</summary>
    public long DeletedEdition { get; init; }

    /// <summary>The change to what is wanted has yet to begin, as changes are made one at a time.</summary>
    public bool IsQueued { get; init; }

    public required TopologyState Topology { get; init; }

    /// <summary>Each station's sensing band, by id.</summary>
    public Dictionary<string, int> Bands { get; init; } = [];

    /// <summary>The method that gave the bands, or null while they are only the quick plan.</summary>
    public AssignmentMethod? AssignedBy { get; init; }

    /// <summary>The latest changes, oldest first. They outlast a deletion.</summary>
    public AuditEntry[] Audit { get; init; } = [];

    /// <summary>Here, so that each step of a move is stored in one write with its entry in the audit trail.</summary>
    public MoveLedger? Moves { get; init; }

    /// <summary>It took the place of a damaged record, and has had no stations since.</summary>
    public bool FollowsDamage { get; init; }

    public bool IsChanging => IsQueued || Topology.Change is not null || NeedsAssignment;

    public bool NeedsAssignment =>
        Wanted is { Settings.Sharing: null } && !IsQueued && Topology.Change is null && AssignedBy != Wanted.Assignment;

    /// <summary>In place of a damaged record, whose stations may still be running.</summary>
    public static NetworkRecord AfterDamage(long nowUnixMs)
    {
        var none = new StationSettings
        {
            Plan = new BandPlan(1e9, 1e6, 1, 1),
            ThresholdDbm = 0,
            RoundMs = 1,
            StaleAfterMs = 1,
            PermitMs = 1,
        };

        // No record has had a revision for each millisecond, so those stations take the next setups for newer.
        TopologyState topology = TopologyState.Empty(none) with { Revision = nowUnixMs };
        return new NetworkRecord { Wanted = null, Topology = topology, FollowsDamage = true };
    }

    /// <summary>In the oldest format that can hold it, so that an older silo refuses only what it would misread.</summary>
    public NetworkRecord ForStorage()
    {
        StationSettings?[] all = [Wanted?.Settings, Topology.InForce.Settings, Topology.Change?.Next.Settings];
        bool needsSecond = Array.Exists(
            all, settings => settings is { Plan.Standard: not null } or { Allowed: not null } or { Sharing: not null });
        bool needsThird = Array.Exists(all, settings => settings is { Sharing.NeedsApproval: true });
        return this with { Format = needsThird ? 3 : needsSecond ? 2 : 1 };
    }

    /// <summary>New controls are in force at once. Anything else waits its turn. The same again changes nothing.</summary>
    public NetworkRecord Wanting(NetworkSpec spec)
    {
        bool keepsControls = spec.Controls.Document == Wanted?.Controls.Document;
        bool keepsRest = spec.Document == Wanted?.Document && spec.IsEmulated == Wanted.IsEmulated;
        long edition = (Wanted?.Edition ?? DeletedEdition) + 1;
        return keepsControls && keepsRest ? this : this with
        {
            Wanted = (keepsRest ? Wanted! : spec) with { Controls = spec.Controls, Edition = edition },
            IsQueued = IsQueued || !keepsRest,
            FollowsDamage = false,
            Topology = keepsControls ? Topology : Topology.Under(spec.Controls.Channels),
        };
    }

    public NetworkRecord Deleted() => Wanted is null
        ? this
        : this with { Wanted = null, DeletedEdition = Wanted.Edition, IsQueued = true, Moves = Moves?.Emptied() };

    public NetworkRecord Noting(ChangeNote? note, long nowUnixMs) => note is null
        ? this
        : this with { Audit = [.. Audit, .. note.Entries.Select(what => new AuditEntry(nowUnixMs, note.Who, what))] };

    /// <summary>Takes the next step, if there is one.</summary>
    /// <param name="isReady">Whether no station holds up the change under way.</param>
    public NetworkRecord Advance(bool isReady)
    {
        if (Topology.Change is not null)
        {
            return isReady ? this with { Topology = Topology.Commit() } : this;
        }

        if (!IsQueued)
        {
            return this;
        }

        // A network that was deleted and made again with other permits or sharing must empty first.
        Topology inForce = Topology.InForce;
        if (Wanted is null || (inForce.Stations.Length > 0 && Wanted.WhyNotAfter(inForce.Settings) is not null))
        {
            return this with { Topology = Topology.Begin(inForce.Settings, inForce.RadiusM, []), IsQueued = Wanted is not null };
        }

        TopologyState begun = Topology.Begin(Wanted.Settings, Wanted.RadiusM, Wanted.Stations);
        Topology next = begun.Change!.Next;
        bool keepsBands =
            next.Settings.Plan.Bands == inForce.Settings.Plan.Bands && SitesOf(next).SequenceEqual(SitesOf(inForce));
        return this with
        {
            Topology = begun,
            IsQueued = false,
            Bands = keepsBands ? Bands : QuickBands(next),
            AssignedBy = keepsBands ? AssignedBy : null,
        };
    }

    /// <summary>Puts in force the bands that were worked out for the stations in force.</summary>
    public NetworkRecord WithBands(int[] bands, AssignmentMethod method) => this with
    {
        Bands = ById(Topology.InForce, bands),
        AssignedBy = method,
        Topology = Topology with { Revision = Topology.Revision + 1 },
    };

    private static IEnumerable<Site> SitesOf(Topology topology) => topology.Stations.Select(station => station.Site);

    private static Dictionary<string, int> ById(Topology topology, int[] bands) =>
        SitesOf(topology).Zip(bands).ToDictionary(pair => pair.First.Id, pair => pair.Second);

    private Dictionary<string, int> QuickBands(Topology next)
    {
        int?[] current = [.. SitesOf(next).Select(site => Bands.TryGetValue(site.Id, out int band) ? band : (int?)null)];
        return ById(next, BandQuotas.Balance(current, next.Settings.Plan.Bands));
    }
}
