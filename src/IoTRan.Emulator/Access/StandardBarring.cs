namespace IoTRan.Emulator.Access;

/// <summary>
/// LTE's access class barring, which lets one device a preamble through on average. It is told the true load, which
/// flatters it.
/// </summary>
internal sealed class StandardBarring
{
    // 3GPP's lowest factor above 0.
    private const double Floor = 0.05;

    private long _slots;
    private long _exempt;
    private long _barrable;

    public void NoteSlot() => _slots++;

    public void NoteContender(bool isExempt)
    {
        _exempt += isExempt ? 1 : 0;
        _barrable += isExempt ? 0 : 1;
    }

    /// <summary>For the load since it was last asked.</summary>
    public double TakeFactor(int preambles)
    {
        double room = (preambles * _slots) - _exempt;
        double factor = _barrable == 0 || preambles == 0 ? 1 : Math.Clamp(room / _barrable, Floor, 1);
        _slots = _exempt = _barrable = 0;
        return factor;
    }
}
