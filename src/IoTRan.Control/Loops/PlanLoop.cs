using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Radio;

namespace IoTRan.Control.Loops;

/// <summary>Works out an answer for an operator from what the loop knew when asked. It may run on any thread.</summary>
public delegate Task<IMessage> Description();

/// <summary>
/// A planning loop as a state machine: reports go in, jobs and a plan come out, and once that plan is stored, orders
/// for its receivers. It has no thread, timer or storage. A driver calls it from one thread, and calls
/// <see cref="Step"/> after anything else that it does.
/// </summary>
/// <remarks>
/// A loop that is listed in <see cref="LoopKind"/> gets a host, storage, a lane, a queue in the metrics, a part in
/// status and advice, and a place in the studies' runner.
/// </remarks>
public abstract class PlanLoop(LoopStart start)
{
    /// <summary>What the loop's workers have started, for the driver to run.</summary>
    public Queue<Job> Jobs { get; } = [];

    /// <summary>Nothing more will follow from the changes up to this count.</summary>
    public long SettledChanges { get; protected set; }

    /// <summary>Rises whenever a receiver may have a new order.</summary>
    public long Revision { get; protected set; }

    /// <summary>Why the last plan could not be stored, or null. The driver sets it.</summary>
    public string? StoreFault { get; set; }

    /// <summary>False while the loop is behind, and should be given no more reports.</summary>
    public virtual bool HasRoom => true;

    /// <summary>Its network or station is gone, and it has nothing left to do.</summary>
    public abstract bool IsOver { get; }

    protected long NowMs => start.Time.MonotonicMs;

    /// <summary>Comes first, and again for each later version of the network.</summary>
    public abstract void Configure(LoopNetwork network);

    /// <summary>Gives the count that <see cref="SettledChanges"/> reaches once all of the input is acted on.</summary>
    public abstract long Take(LoopInput input);

    /// <summary>Starts what is due. Says in how many milliseconds more may be, unless that takes new input.</summary>
    public abstract long? Step();

    /// <summary>A checked plan to store, if any. <see cref="Commit"/> or <see cref="Reject"/> follows.</summary>
    public abstract object? Propose();

    /// <summary>The proposed plan is durable. Only now may orders follow from it.</summary>
    public abstract void Commit(object plan);

    /// <summary>The proposed plan could not be stored. The driver asks for another after a pause.</summary>
    public virtual void Reject()
    {
    }

    /// <summary>What a receiver must be told that has this version, with 0 for none. Null if nothing.</summary>
    public abstract PlanOrder? OrderFor(string receiver, long toldVersion);

    /// <summary>An order of this version has reached its receiver's stream.</summary>
    public virtual void NoteDelivered(long version)
    {
    }

    public abstract LoopHealth Health();

    /// <summary>By name, all that is wrong. A console keeps asking, so it must be as cheap as the health.</summary>
    public virtual ListProblemsResponse Problems() => ProblemList.OfFaults(start.Station, Health().Faults).ToResponse();

    /// <summary>Answers one of the API's requests. Null if the loop has nothing to say to it.</summary>
    public abstract Description? Describe(Any request);

    protected static Description Answer(Func<IMessage> answer) => () => Task.FromResult(answer());
}
