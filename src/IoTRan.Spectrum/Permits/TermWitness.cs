namespace IoTRan.Spectrum.Permits;

/// <summary>
/// One silo's part in confirming terms while storage is away. Only the roster's members can take terms, so if every
/// one of them says that it has taken no later term, there is none. docs/permits.md has the argument.
/// </summary>
/// <param name="silo">Its name in the roster, which no other process ever has.</param>
/// <param name="waived">For the fault simulation.</param>
public sealed class TermWitness(string silo, PermitRule waived = PermitRule.None)
{
    /// <summary>Silos vouch for no longer, so that a newcomer who can reach none of them need not wait for ever.</summary>
    public const int LongestOutageMs = 15 * 60_000;

    // Allows for clocks that run at different rates.
    private const int TakeOverAfterMs = LongestOutageMs + (LongestOutageMs / 100);

    private readonly Dictionary<string, long> _taken = [];
    private readonly Dictionary<string, (long Term, long RosterVersion)> _stored = [];
    private long _readAtMs;
    private long _changedVersion;
    private long? _appliedAtMs;

    /// <summary>The newest that it has read.</summary>
    public SiloRoster Roster { get; private set; } = SiloRoster.Empty;

    public bool IsMember => Roster.Members.Contains(silo);

    /// <summary>Notes what one read of storage gave.</summary>
    public void NoteRead(SiloRoster roster, IReadOnlyDictionary<string, long> terms, long askedAtMs)
    {
        if (roster.Version < Roster.Version)
        {
            return;
        }

        (Roster, _readAtMs) = (roster, Math.Max(_readAtMs, askedAtMs));
        foreach ((string writer, long term) in terms)
        {
            NoteStored(writer, term, roster.Version);
        }
    }

    /// <summary>To be called before the term is used.</summary>
    public void NoteTaken(string writer, long term, long rosterVersion)
    {
        _taken[writer] = Math.Max(term, _taken.GetValueOrDefault(writer));
        NoteStored(writer, term, rosterVersion);
    }

    /// <summary>What to write on top of <see cref="Roster"/>, or null for nothing.</summary>
    /// <param name="evicted">The members that the cluster has given up on, which may be running all the same.</param>
    /// <param name="ended">The members whose processes are known to have ended.</param>
    /// <param name="nowMs">The time.</param>
    public SiloRoster? NextRoster(IEnumerable<string> evicted, IReadOnlyCollection<string> ended, long nowMs)
    {
        _appliedAtMs = Roster.Applicants.Contains(silo) ? _appliedAtMs ?? nowMs : null;

        // One member that will never again vouch under this roster is enough to stop them all.
        bool mayChange = IsMember || ended.Count > 0 || Roster.Members.Length == 0
            || nowMs - _appliedAtMs >= TakeOverAfterMs || waived == PermitRule.MemberAdmits;
        if (!mayChange)
        {
            return _appliedAtMs is null ? new(Roster.Version + 1, Roster.Members, [.. Roster.Applicants, silo]) : null;
        }

        string[] members = [.. Roster.Members.Except(evicted).Except(ended).Union(Roster.Applicants).Union([silo])];

        // A write that got no answer may yet take effect, unless another takes its version.
        bool isCurrent = members.SequenceEqual(Roster.Members) && _changedVersion <= Roster.Version;
        return isCurrent && Roster.Applicants.Length == 0 ? null : Change(members);
    }

    /// <summary>What a member writes once it takes no more terms, so that nobody has to wait for it.</summary>
    public SiloRoster Resign() => Change([.. Roster.Members.Except([silo]).Union(Roster.Applicants)]);

    /// <summary>The highest of each writer's terms that this silo has taken, or null if it may not say.</summary>
    public long[]? Testify(long rosterVersion, IEnumerable<string> writers) => rosterVersion < _changedVersion
        ? null
        : [.. writers.Select(writer => _taken.GetValueOrDefault(writer))];

    /// <summary>The writers' terms, as a read of storage would have given them, or null if nobody can tell.</summary>
    /// <param name="roster">That under which the others were asked.</param>
    /// <param name="writers">Whose terms they were asked for.</param>
    /// <param name="testimonies">The answer of each other member, or null where there was none.</param>
    /// <param name="askedAtMs">When they were asked.</param>
    public Dictionary<string, long>? Vouch(
        SiloRoster roster, string[] writers, IEnumerable<long[]?> testimonies, long askedAtMs)
    {
        long[]?[] all = [.. testimonies, Testify(roster.Version, writers)];
        bool isUnanimous = !all.Contains(null) || waived == PermitRule.EverySiloVouches;
        if (!isUnanimous || roster.Version != Roster.Version || !IsMember || roster.Applicants.Length > 0
            || askedAtMs - _readAtMs >= LongestOutageMs)
        {
            return null;
        }

        Dictionary<string, long> terms = [];
        foreach ((int index, string writer) in writers.Index())
        {
            // Under an earlier roster, a silo that is no longer asked could have taken a later term.
            if (!_stored.TryGetValue(writer, out var stored) || stored.RosterVersion != roster.Version)
            {
                return null;
            }

            terms[writer] = Math.Max(stored.Term, all.Max(testimony => testimony?[index] ?? 0));
        }

        return terms;
    }

    private SiloRoster Change(string[] members)
    {
        _changedVersion = Roster.Version + 1;
        return new SiloRoster(_changedVersion, members, Applicants: []);
    }

    private void NoteStored(string writer, long term, long rosterVersion)
    {
        (long Term, long RosterVersion) known = _stored.GetValueOrDefault(writer);
        _stored[writer] = (Math.Max(term, known.Term), Math.Max(rosterVersion, known.RosterVersion));
    }
}
