using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Spectrum.Stations;

/// <summary>How a run in the runner departs from the live protocol.</summary>
/// <param name="Waived">A permit rule to break.</param>
/// <param name="Allocator">Makes each station's allocator, in place of the one that the settings name.</param>
public sealed record Experiment(PermitRule Waived = PermitRule.None, Func<IAllocator>? Allocator = null)
{
    public int RenewalsPerPermit { get; init; } = StationTerm.RenewalsAlone;
}
