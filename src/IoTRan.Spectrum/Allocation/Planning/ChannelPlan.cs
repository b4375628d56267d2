using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>What a method ended with, feasible or not.</summary>
/// <param name="Channels">By station.</param>
/// <param name="Phases">The phases of the greedy or ladder protocol, or the iterations of a method that has neither.</param>
/// <param name="Rounds">Exchanges between neighbours. The polish is central, and adds none.</param>
public sealed record ChannelPlan(ChannelSet[] Channels, int Phases, int Rounds);
