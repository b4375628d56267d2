using System.Runtime.CompilerServices;
using IoTRan.Slots.Model;

namespace IoTRan.Slots.Search;

/// <summary>
/// What the polish minimises: exp(6 load / headroom), summed over the devices. Interference that no station can measure comes on
/// top of the load, and packet error rises steeply, so the devices nearest their limit matter most.
/// </summary>
internal static class InterferencePenalty
{
    private const double Steepness = 6;
    private const int Steps = 1024;
    private const long LoadPerStep = Link.Budget / Steps;

    // By steps of load, since the exponential would take most of a move's time. After the last comes an overload.
    private static readonly float[] Values = Tabulate();

    /// <summary>For one station in one slot, with 0 or 1 occupants. Infinite if an occupant cannot be decoded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(int occupants, long load)
    {
        long step = (long)((ulong)(load + LoadPerStep - 1) / LoadPerStep);
        long beyond = step - (Steps + 1);
        return Values[occupants * (1 + (Steps + 1) + (beyond & (beyond >> 63)))];
    }

    private static float[] Tabulate()
    {
        var values = new float[Steps + 3];
        for (int step = 0; step <= Steps; step++)
        {
            values[1 + step] = (float)Math.Exp(Steepness * step / Steps);
        }

        values[^1] = float.PositiveInfinity;
        return values;
    }
}
