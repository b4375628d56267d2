namespace IoTRan.Slots.Rounding;

/// <summary>How hard one set of vectors is tried. An attempt costs a hundredth of a relaxation or less.</summary>
/// <param name="Attempts">After so many, the number of slots is given up.</param>
/// <param name="Candidates">So many attempts that place every device are compared, if the attempts yield them.</param>
public sealed record RoundingEffort(int Attempts = 100, int Candidates = 16)
{
    /// <summary>As in the authors' code, which takes the first that succeeds.</summary>
    public static RoundingEffort Authors { get; } = new(Attempts: 10, Candidates: 1);
}
