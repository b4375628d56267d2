using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Spectrum.Stations;

/// <summary>
/// One station's whole protocol, with no clock, thread or socket of its own. A grain drives it live, and a runner drives it in
/// tests. Inputs only change state; <see cref="Step"/> acts on them, and should follow within <see cref="StepWithinMs"/>.
/// </summary>
public interface IStationNode
{
    StationSetup Setup { get; }

    StationTerm Term { get; }

    int Demand { get; }

    /// <summary>The plan in force.</summary>
    ChannelSet Channels { get; }

    /// <summary>What operators are told that it has.</summary>
    ChannelSet Held => Channels;

    /// <summary>What it wants, or would want were the network live.</summary>
    ChannelSet Advised { get; }

    /// <summary>Why the plan last changed.</summary>
    string Reason { get; }

    long Changes { get; }

    long MessagesSent { get; }

    /// <summary>How many rounds of sensing it has done.</summary>
    long Round { get; }

    /// <summary>The agent that speaks for the station.</summary>
    string? AgentId { get; }

    /// <summary>The agents that may yet be sent a decision.</summary>
    IEnumerable<string> KnownAgentIds { get; }

    /// <summary>Nothing is outstanding, so the channels stay as they are until something new is heard.</summary>
    bool IsSettled { get; }

    /// <summary>Whether a successor could carry on with no wait. One that has only just started leaves loose ends.</summary>
    bool IsReadyToMove { get; }

    /// <summary>The change of topology that need not wait for this station any longer.</summary>
    long? ReadyForChange { get; }

    /// <summary>Long enough to answer several neighbours' news with one message.</summary>
    int GatherMs { get; }

    bool IsReporting(long nowMs);

    RadioUse RadioUseAt(long nowMs);

    /// <summary>A settled station steps seldom, since timers are much of what a large network costs.</summary>
    int StepWithinMs(long nowMs);

    void Configure(StationSetup setup, long nowMs);

    /// <summary>Takes an agent's report in. False if a newer agent speaks for the station, so that it is not used.</summary>
    bool Hear(RadioReport report, long nowMs);

    void Receive(NeighbourMessage message, long nowMs);

    void Step(long nowMs, IStationOutput output);
}
