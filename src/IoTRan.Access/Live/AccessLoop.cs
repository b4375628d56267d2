namespace IoTRan.Access.Live;

/// <summary>A slow step, to be run on any thread and then handed to <see cref="AccessLoop.Accept"/>.</summary>
public sealed class PlanningJob(LoopState before, Func<CancellationToken, LoopState> run)
{
    public LoopState Before => before;

    public LoopState Run(CancellationToken cancellation) => run(cancellation);
}

/// <summary>
/// One station's random access, with no clock, thread or storage: windows of activity go in, and a table of preambles comes
/// out. The driver runs the jobs that it takes, one at a time, and may go on adding windows meanwhile.
/// </summary>
public sealed class AccessLoop(LoopOptions options, PreambleTable table, PlanStage stage = PlanStage.Provisional)
{
    private const int MostWaitingEpochs = 2;

    // An epoch ends early at 4 MB, so that a long or busy one takes no more.
    private const long MostEpochWords = 1 << 20;

    private readonly Queue<Epoch> _waiting = [];
    private readonly ChannelNeed _need = new(known: table.ChannelOf.Count > 0 ? table.Channels : null);
    private readonly BarringReflex _reflex = new();
    private readonly CellBalance _balance = new();
    private Epoch _open = new();
    private long _openSlots;
    private bool _isResized;

    public LoopOptions Options { get; private set; } = options;

    public LoopState State { get; private set; } = new(table, stage);

    /// <summary>Preambles that an operator has chosen, by device. They apply from the next call to Configure.</summary>
    public IReadOnlyDictionary<string, int> Pins { get; set; } = new Dictionary<string, int>();

    /// <summary>The same object for as long as nothing in it changes.</summary>
    public PreambleTable Table => State.Table;

    /// <summary>How many channels the station's devices need. Null until one has been active.</summary>
    /// <remarks>Capped here too, as the most may have been lowered since the need was last reviewed.</remarks>
    public int? NeededChannels => Options.PreamblesOn(_need.Channels);

    /// <inheritdoc cref="CellBalance.Load"/>
    public double? Load => _balance.Load;

    /// <inheritdoc cref="OwnerAnswer.NearbyLoad"/>
    public double? NearbyLoad { get; set; }

    /// <summary>False while replans are behind, and then no window should be added.</summary>
    public bool HasRoom => _waiting.Count < MostWaitingEpochs;

    public bool NeedsReplan => _waiting.Count > 0 || _isResized;

    /// <summary>It is not urgent, as a plan is in force.</summary>
    public bool NeedsImprovement => State is { Stage: PlanStage.Greedy, Epochs: > 0 };

    /// <summary>Takes effect at once: no device stays on a preamble that is gone, or barred below the floor.</summary>
    public void Configure(LoopOptions newOptions, int channels)
    {
        Options = newOptions;
        _isResized |= channels != Table.Channels && State.Epochs > 0;
        State = State with { Table = Fitted(Table, channels) };
    }

    /// <summary>New devices are in the table when this returns.</summary>
    /// <param name="window">What the station saw.</param>
    /// <param name="sentUnder">What the devices were following, if that was not the newest table.</param>
    public void Add(ActivityWindow window, PreambleTable? sentUnder = null)
    {
        sentUnder ??= Table;
        double[] activeBySlot = SlotLoads.Of(window, sentUnder);
        _need.Add(window, activeBySlot, sentUnder.Barring);
        _reflex.Add(window.Slots, activeBySlot, sentUnder);
        _open.Add(window, sentUnder);
        _openSlots += window.Slots;
        bool endsEpoch = _openSlots >= Options.EpochSlots || _open.Words >= MostEpochWords;
        if (endsEpoch)
        {
            _waiting.Enqueue(_open);
            _reflex.EndEpoch();

            // Slots beyond the epoch count towards the next, so that replans keep time with windows of any length.
            (_open, _openSlots) = (new Epoch(), _openSlots % Options.EpochSlots);
        }

        PreambleTable grown = PreamblePins.Onto(Newcomers.Admit(Table, window), Pins);
        State = State with { Table = endsEpoch ? grown : WithReflex(grown) };
        _need.Review(Options, Table.ChannelOf.Count, endsEpoch);
    }

    /// <summary>
    /// Counts a window towards the cell's load. Devices that the station does not own yet load it too.
    /// </summary>
    public void Balance(ActivityWindow window, PreambleTable sentUnder)
    {
        if (Options.MostCellOffsetDb > 0)
        {
            _balance.Add(window, sentUnder);
            double offsetDb =
                _balance.Step(sentUnder.CellOffsetDb, NearbyLoad, Options.MostCellOffsetDb) ?? Table.CellOffsetDb;
            State = State with { Table = WithOffset(Table, offsetDb) };
        }
    }

    /// <summary>Drops all other devices, as other stations own them.</summary>
    public void Keep(IReadOnlySet<string> devices) => State = State with { Table = Table.Only(devices) };

    /// <summary>Gives preambles to devices that another station has handed over.</summary>
    public void Admit(string[] devices)
    {
        var window = new ActivityWindow(Slots: 0, IsCensored: false, devices, Heard: [], Collisions: []);
        State = State with { Table = PreamblePins.Onto(Newcomers.Admit(Table, window), Pins) };
    }

    public PlanningJob TakeReplan()
    {
        _isResized = false;
        return _waiting.TryDequeue(out Epoch? epoch)
            ? Job((planner, state) => planner.Learn(state, epoch))
            : Job((planner, state) => planner.Adjust(state));
    }

    /// <summary>It is offered once, even if it fails.</summary>
    public PlanningJob TakeImprovement()
    {
        State = State with { Stage = PlanStage.Improved };
        return Job((planner, state) => planner.Improve(state));
    }

    /// <exception cref="InvalidOperationException">The plan is unfit to send. The one in force stays.</exception>
    public void Accept(PlanningJob job, LoopState result)
    {
        if (result.Table.Faults().FirstOrDefault() is { } fault)
        {
            throw new InvalidOperationException($"The new plan was refused: {fault}.");
        }

        var channelOf = new Dictionary<string, int>(result.Table.ChannelOf);
        foreach ((string id, int channel) in Table.ChannelOf.Where(device => !job.Before.Table.ChannelOf.ContainsKey(device.Key)))
        {
            channelOf[id] = channel;
        }

        foreach (string id in Table.ForgottenSince(job.Before.Table))
        {
            channelOf.Remove(id);
        }

        PreambleTable merged = result.Table with { ChannelOf = channelOf, CellOffsetDb = Table.CellOffsetDb };
        PreambleTable next = WithReflex(Fitted(merged, Table.Channels));
        State = result with { Table = next.DiffersFrom(Table) ? next : Table };
    }

    /// <summary>Runs every job here and now, for a driver that has nothing else to do.</summary>
    public void Settle(CancellationToken cancellation = default)
    {
        while (NeedsReplan || NeedsImprovement)
        {
            PlanningJob job = NeedsImprovement ? TakeImprovement() : TakeReplan();
            Accept(job, job.Run(cancellation));
        }
    }

    private static PreambleTable WithOffset(PreambleTable given, double offsetDb) =>
        offsetDb == given.CellOffsetDb ? given : given with { CellOffsetDb = offsetDb };

    private PlanningJob Job(Func<Replanner, LoopState, LoopState> step)
    {
        (LoopOptions snapshotOptions, LoopState snapshot) = (Options, State);
        return new PlanningJob(snapshot, cancellation => step(new Replanner(snapshotOptions, cancellation), snapshot));
    }

    // The papers' methods bar by the epoch alone.
    private PreambleTable WithReflex(PreambleTable given)
    {
        double barring = Options.Method == LiveMethod.Anneal ? _reflex.Adjust(given, Options.BarringFloor) : given.Barring;
        return barring == given.Barring ? given : given with { Barring = barring };
    }

    private PreambleTable Fitted(PreambleTable given, int channels)
    {
        PreambleTable sized = PreamblePins.Onto(given.Channels == channels ? given : Newcomers.Resize(given, channels), Pins);
        sized = WithOffset(sized, Math.Clamp(sized.CellOffsetDb, -Options.MostCellOffsetDb, Options.MostCellOffsetDb));
        return sized.Barring >= Options.BarringFloor ? sized : sized with { Barring = Options.BarringFloor };
    }
}
