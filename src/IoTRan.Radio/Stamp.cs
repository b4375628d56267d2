namespace IoTRan.Radio;

/// <summary>Orders all that one station ever says: by its activation's term, then by sequence number.</summary>
public readonly record struct Stamp(long Term, long Seq)
{
    public bool IsAfter(Stamp other) => Term > other.Term || (Term == other.Term && Seq > other.Seq);
}
