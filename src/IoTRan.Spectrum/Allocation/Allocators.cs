using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>The methods that run live. A network file names them in lower case.</summary>
public enum AllocationMethod
{
    Ladder,
    Fast,
    Dual,
    Negotiated,
}

internal static class Allocators
{
    /// <summary>Makes one station's allocator. The stamps must be ever later ones, across restarts too.</summary>
    public static IAllocator Create(AllocationMethod method, int station, int channels, Func<Stamp> nextStamp) => method switch
    {
        AllocationMethod.Fast =>
            new FastAllocator(station, channels) { Steadying = new SteadyRewards(channels) { StiffeningDb = 2 } },
        AllocationMethod.Dual or AllocationMethod.Negotiated => new PricedAllocator(method, station, channels),
        _ => new LadderAllocator(station, nextStamp),
    };
}
