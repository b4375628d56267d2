using IoTRan.Spectrum.Permits;

namespace IoTRan.Grains.Stations;

public sealed class StationOptions
{
    /// <summary>The operator's word that no radio holds channels from a store that has been lost.</summary>
    public bool IsFirstStart { get; set; }

    public int RenewalsPerPermit { get; set; } = StationTerm.RenewalsAlone;
}
