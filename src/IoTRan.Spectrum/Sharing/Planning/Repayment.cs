namespace IoTRan.Spectrum.Sharing;

/// <summary>How long moves take to save as many packets as their outages lose.</summary>
public sealed class Repayment(Survey survey, MoveRules rules)
{
    private readonly double _allAirtime = survey.Stations.Sum(AirtimeOf);

    /// <summary>Null if they save nothing, as a move off a channel that is not allowed may not.</summary>
    public double? TimeMs(params PlannedMove[] moves)
    {
        double savedAirtime = _allAirtime * moves.Sum(move => move.Gain);
        double idledAirtime = moves.Sum(move => AirtimeOf(survey.Stations[move.Station]));
        return savedAirtime > 0 ? rules.OutageMs * idledAirtime / savedAirtime : null;
    }

    private static double AirtimeOf(SurveyedStation station) =>
        station.Spec.Demand == 0 ? 0 : station.Airtime ?? Contention.UsualAirtime;
}
