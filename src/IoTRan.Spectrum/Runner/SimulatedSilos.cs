using IoTRan.Spectrum.Permits;

namespace IoTRan.Spectrum.Runner;

/// <summary>
/// Puts a runner's activations on silos, which confirm their terms in storage or by vouching for one another. Silos can
/// be added, killed, and cut off from storage or from the rest.
/// </summary>
public sealed class SimulatedSilos(NetworkRunner runner, Random random)
{
    private const int ConfirmEveryMs = 250;

    private readonly List<Silo> _silos = [];
    private SiloRoster _roster = SiloRoster.Empty;

    /// <summary>For answers between silos, and for writes of the roster.</summary>
    public int LongestDelayMs { get; set; } = 1;

    /// <summary>Those that are alive, oldest first.</summary>
    public Silo[] Running => [.. _silos.Where(silo => silo.IsAlive)];

    public bool CanTakeTerm => _silos.Exists(MayTakeTerm);

    public Silo Add()
    {
        string name = $"silo {_silos.Count}";
        var silo = new Silo(name, new TermWitness(name, runner.Experiment.Waived));
        _silos.Add(silo);
        runner.Time.Every(ConfirmEveryMs, () =>
        {
            silo.Activations.RemoveAll(activation => !activation.IsAlive);
            if (silo.IsAlive)
            {
                (ReachesStore(silo) ? (Action<Silo>)ReadStore : AskOthers)(silo);
            }

            return silo.IsAlive;
        });
        return silo;
    }

    internal void Place(Activation activation)
    {
        List<Silo> able = _silos.FindAll(MayTakeTerm);
        Silo silo = able[random.Next(able.Count)];
        silo.Activations.Add(activation);
        silo.Witness.NoteTaken(activation.StationId, activation.Node.Term.Number, _roster.Version);
    }

    private static string[] WritersOn(Silo silo) => [.. silo.Activations.Select(each => each.StationId).Distinct()];

    private bool ReachesStore(Silo silo) => runner.IsStorageUp && runner.Time.NowMs >= silo.WithoutStoreUntilMs;

    private bool MayTakeTerm(Silo silo) => silo.IsAlive && ReachesStore(silo) && _roster.Members.Contains(silo.Name);

    // The silos that are apart still hear one another.
    private bool Hears(Silo one, Silo other) =>
        other.IsAlive && runner.Time.NowMs < one.ApartUntilMs == runner.Time.NowMs < other.ApartUntilMs;

    private void ReadStore(Silo silo)
    {
        long nowMs = runner.Time.NowMs;
        Dictionary<string, long> terms = WritersOn(silo).ToDictionary(writer => writer, runner.Store.TermOf);
        silo.Witness.NoteRead(_roster, terms, nowMs);
        Confirm(silo.Activations, terms, nowMs);

        List<Silo> members = _silos.FindAll(each => _roster.Members.Contains(each.Name));
        IEnumerable<string> evicted = members.Where(each => !Hears(silo, each)).Select(each => each.Name);
        string[] ended = [.. members.Where(each => !each.IsAlive).Select(each => each.Name)];
        if (silo.Witness.NextRoster(evicted, ended, nowMs) is { } next)
        {
            runner.Time.After(
                random.Next(LongestDelayMs), () => _roster = next.Version == _roster.Version + 1 ? next : _roster);
        }
    }

    private void AskOthers(Silo silo)
    {
        (SiloRoster roster, string[] writers) = (silo.Witness.Roster, WritersOn(silo));
        (long askedAtMs, Activation[] asking) = (runner.Time.NowMs, [.. silo.Activations]);
        List<long[]?> answers = [];
        foreach (Silo other in _silos.Where(each => each != silo && roster.Members.Contains(each.Name)))
        {
            runner.Time.After(
                random.Next(LongestDelayMs),
                () => answers.Add(Hears(silo, other) ? other.Witness.Testify(roster.Version, writers) : null));
        }

        runner.Time.After(LongestDelayMs, () =>
        {
            if (silo.Witness.Vouch(roster, writers, answers, askedAtMs) is { } terms)
            {
                Confirm(asking, terms, askedAtMs);
            }
        });
    }

    // One with a successor lives on, which asks more of the rules than the grain's ending does.
    private static void Confirm(IEnumerable<Activation> activations, Dictionary<string, long> terms, long askedAtMs)
    {
        foreach (Activation activation in activations.Where(each => terms[each.StationId] == each.Node.Term.Number))
        {
            activation.ConfirmTerm(askedAtMs);
        }
    }

    public sealed class Silo(string name, TermWitness witness)
    {
        public string Name => name;

        public bool IsAlive { get; private set; } = true;

        public long WithoutStoreUntilMs { get; set; }

        /// <summary>Until then it hears only the silos that are apart too.</summary>
        public long ApartUntilMs { get; set; }

        internal TermWitness Witness => witness;

        internal List<Activation> Activations { get; } = [];

        public void Kill()
        {
            IsAlive = false;
            Activations.ForEach(activation => activation.IsAlive = false);
        }
    }
}
