using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Permits;

/// <summary>
/// Finds out that a radio refuses all of an activation's decisions, because it has seen later ones. Either the
/// activation has a successor, or storage has gone back in time.
/// </summary>
public sealed class RefusalDetector(StationTerm term)
{
    // No store counts this far, so a radio that claims to have is at fault.
    private const long HighestTerm = 1_000_000_000_000;

    // A radio that has obeyed another store since answers with that store's stamp, so ours has to be guessed.
    private const int ForeignAnswersToGuess = 5;
    private const int GuessFactor = 10;

    private int _foreignAnswers;

    /// <summary>Null if all is well. Otherwise the activation must stop, and storage be raised to this term.</summary>
    public long? TermToOvertake(RadioReport report)
    {
        _foreignAnswers =
            report.IsFromOtherStore ? _foreignAnswers + 1 : report.Confirmation is null ? _foreignAnswers : 0;
        long? least = report.Confirmation?.Stamp switch
        {
            Stamp seen when seen.IsAfter(term.Newest) => Math.Max(seen.Term, term.Number + 1),
            _ when _foreignAnswers >= ForeignAnswersToGuess => term.Number * GuessFactor,
            _ => null,
        };
        return least < HighestTerm ? least : null;
    }
}
