namespace IoTRan.Access.Barring;

/// <summary>The numbers of contention preambles that 3GPP TS 36.331 (Release 16) lets a station offer.</summary>
public static class PreambleCounts
{
    // numberOfRA-Preambles.
    private static readonly int[] Lte = [4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 64];

    // nprach-NumCBRA-StartSubcarriers.
    private static readonly int[] NbIot = [8, 10, 11, 12, 20, 22, 23, 24, 32, 34, 35, 36, 40, 44, 46, 48];

    /// <summary>Null if LTE has no setting that large.</summary>
    public static int? LteAtLeast(int needed) => RoundUp(Lte, needed);

    /// <summary>Null if NB-IoT has no setting that large.</summary>
    public static int? NbIotAtLeast(int needed) => RoundUp(NbIot, needed);

    private static int? RoundUp(int[] allowed, int needed) =>
        needed > allowed[^1] ? null : allowed.First(count => count >= needed);
}
