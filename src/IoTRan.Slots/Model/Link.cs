namespace IoTRan.Slots.Model;

/// <summary>A device as received at a station that does not serve it.</summary>
/// <param name="Device">The sender.</param>
/// <param name="Station">The receiver.</param>
/// <param name="Power">The paper's R: linear, and divided by the noise.</param>
/// <param name="Load">The same in whole units, so that a sum is exact however often devices come and go.</param>
public readonly record struct Link(int Device, int Station, double Power, long Load)
{
    /// <summary>What all of a station's devices can bear, in the units of <see cref="Load"/>.</summary>
    public const long Budget = 1L << 40;

    /// <summary>Whether this device alone keeps all of the station's devices out of its slot.</summary>
    public bool IsOverwhelming => Load > Budget;

    /// <summary>Rounds up, so that what fits in whole units is valid. All powers far over the headroom count alike.</summary>
    public static Link Of(int device, int station, double power, double headroom) =>
        new(device, station, power, power >= 2 * headroom ? 2 * Budget : (long)Math.Ceiling(power / headroom * Budget));

    /// <summary>No two links tie, so the order of a file's rows leaves no trace.</summary>
    public static int CompareStrongestFirst(Link left, Link right) =>
        left.Load != right.Load ? right.Load.CompareTo(left.Load)
        : left.Power != right.Power ? right.Power.CompareTo(left.Power)
        : left.Device != right.Device ? left.Device - right.Device
        : left.Station - right.Station;
}
