using System.Text.Json.Serialization;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>What one station's allocator tells its neighbours. Its arrays are shared, and never written to.</summary>
[JsonDerivedType(typeof(LadderState), "ladder")]
[JsonDerivedType(typeof(FastState), "fast")]
[JsonDerivedType(typeof(PricedState), "priced")]
[JsonDerivedType(typeof(ReuseState), "reuse")]
public abstract record AllocationState;

/// <summary>
/// A station's own status, and its neighbours' relayed, which tells everyone about all that they conflict with.
/// </summary>
internal sealed record LadderState(LadderStatus Own, LadderStatus[] Relayed) : AllocationState;

/// <summary>A station's choice, and the best choice in its neighbourhood.</summary>
/// <param name="Chosen">The channels that it has picked.</param>
/// <param name="Keys">Its reward and number for each of those, packed so that the greater key wins.</param>
/// <param name="BestKeys">By channel, the greatest key among the station and its neighbours, or 0.</param>
internal sealed record FastState(int[] Chosen, ulong[] Keys, ulong[] BestKeys) : AllocationState;

/// <summary>The channels that a station holds, in a network that reuses them.</summary>
internal sealed record ReuseState(ChannelSet Held) : AllocationState;
