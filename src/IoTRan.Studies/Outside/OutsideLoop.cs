using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Studies.Joined;

namespace IoTRan.Studies.Outside;

/// <summary>A user's program, and the controller that it decides for.</summary>
internal sealed record OutsideContext(
    IOutsideProgram Program, NetworkSpec Spec, SimulatedStations Stations, IRadioListener Listener,
    PlanningTime Planning)
{
    public TimeProvider Time => Stations.Time;
}

/// <summary>One kind of decision that such a program makes. Each round calls the methods in this order.</summary>
internal abstract class OutsideLoop
{
    /// <summary>Gets the round's reports, and takes out those that our own loop is not to plan for.</summary>
    public virtual void Intercept(List<Report> reports)
    {
    }

    /// <summary>Gets our own loops' answers, and takes out those that the stations are not to follow.</summary>
    public virtual void Intercept(ConnectResponse response)
    {
    }

    /// <summary>Tells the program the news.</summary>
    public abstract void Tell();

    /// <summary>Takes its part of a line about a known station, if there is one.</summary>
    /// <exception cref="BadLineException">The network cannot follow it.</exception>
    public abstract void Take(MethodLine line);

    /// <summary>The program has ended its turn.</summary>
    /// <exception cref="BadLineException">Its lines do not fit together.</exception>
    public virtual void Check()
    {
    }

    /// <summary>Passes on the decisions whose planning time is up.</summary>
    public virtual void Deliver()
    {
    }
}
