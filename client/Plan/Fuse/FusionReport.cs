using System.Text.Json.Nodes;
using IoTRan.Cli.Results;
using IoTRan.Radio;
using IoTRan.Studies.Spectrum;

namespace IoTRan.Cli.Plan.Fuse;

/// <summary>Every rule's score, and the verdicts of the rule that so many receivers must agree.</summary>
internal sealed class FusionReport(FusionTrial trial, int votes)
{
    private readonly RuleScore[] _alone =
        [.. trial.Receivers.Select((_, receiver) => trial.Score(ballot => ballot.IsBusyAt[receiver]))];
    private readonly RuleScore[] _byVotes =
        [.. trial.Receivers.Select((_, fewer) => trial.Score(ballot => ballot.IsBusyByVotes(fewer + 1)))];
    private readonly RuleScore _byMeanPower = trial.Score(ballot => ballot.IsBusyByMeanPower);
    private readonly bool?[] _verdicts = [.. trial.Ballots.Select(ballot => ballot.IsBusyByVotes(votes))];

    private string[] Days =>
        [.. trial.Learned.Where(sample => sample.Time is not null).Select(sample => $"{sample.Time:yyyy-MM-dd}").Distinct()];

    public FigureTable ToTable() => new(
        ["sample", "votes", "receivers", "busy", "transmitters"],
        trial.Samples.Select((sample, place) => new object?[]
        {
            sample.Id, trial.Ballots[place].Votes, trial.Ballots[place].Voters,
            _verdicts[place] is { } isBusy ? (isBusy ? 1 : 0) : null, sample.Transmitters,
        }));

    public JsonObject ToJson() => new()
    {
        ["samples"] = _verdicts.Length,
        ["votes"] = votes,
        ["busy"] = Count(true),
        ["free"] = Count(false),
        ["unknown"] = Count(null),
        ["noise_samples"] = trial.Learned.Length,
        ["noise_days"] = Days.ToJsonArray(),
        ["receivers"] = trial.Receivers.Index().ToJsonObject(
            receiver => receiver.Item,
            receiver => ToJson(_alone[receiver.Index], "threshold_db", trial.Thresholds.LevelsDb[receiver.Index])),
        ["at_least"] = new JsonArray([.. _byVotes.Select((score, fewer) => ToJson(score, "votes", fewer + 1))]),
        ["mean_power"] = _byMeanPower.ToJsonNode(),
    };

    public IEnumerable<string> Lines() =>
    [
        .. Summaries.Columns(
            ["rule", "threshold_db", "detected", "false alarms, held out", "false alarms, other silence"],
            [
                .. trial.Receivers.Select((id, place) => Row(id, _alone[place], trial.Thresholds.LevelsDb[place])),
                .. _byVotes.Select((score, fewer) => Row($"at least {fewer + 1}", score)),
                Row("mean power", _byMeanPower),
            ]),
        $"Thresholds come from {Words.Count(trial.Learned.Length, "silent sample")}{DaysText()}. Held out: each quarter of "
            + "those, judged by the other three.",
        $"By at least {votes} of {Words.Count(trial.Receivers.Length, "receiver")}: {Count(true)} busy, {Count(false)} free "
            + $"and {Count(null)} unknown of {Words.Count(_verdicts.Length, "sample")}.",
    ];

    private static JsonObject ToJson(RuleScore score, string name, JsonNode? setting)
    {
        JsonObject json = score.ToJsonNode().AsObject();
        json.Insert(0, name, setting);
        return json;
    }

    private static string[] Row(string rule, RuleScore score, double? thresholdDb = null)
    {
        static string Of(BusyCount count) => count.Of == 0 ? "-" : $"{count.Busy} of {count.Of}";

        BusyCount[] counts = [score.Detected, score.FalseAlarmsHeldOut, score.FalseAlarmsOther];
        return [rule, Figures.Fixed(thresholdDb, 1), .. counts.Select(Of)];
    }

    private string DaysText() => Days switch
    {
        [] => "",
        [var only] => $" of {only}",
        var days => $" of {days[0]} to {days[^1]}",
    };

    private int Count(bool? verdict) => _verdicts.Count(each => each == verdict);
}
