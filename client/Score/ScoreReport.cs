using System.Text.Json.Nodes;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli.Score;

/// <summary>A plan's verdict and measures beside ours: in words, as JSON and as a table.</summary>
internal sealed class ScoreReport(Verdict verdict, Measure[] theirs, OurPlan? ours)
{
    private const int MostShownOfAKind = 5;

    private IEnumerable<(Measure Measure, double?[] Values)> Rows => (ours?.Measures ?? theirs).Select(measure => (measure, new[]
    {
        Array.Find(theirs, each => each.Name == measure.Name)?.Value,
        ours is null ? null : measure.Value,
        ours is null ? null : measure.Bound,
    }));

    private IEnumerable<Measure> Bounds =>
        ours!.Measures.Where(each => each.Bound is not null).Select(each => each with { Value = each.Bound });

    public FigureTable ToTable() => new(
        ["measure", "plan", "ours", "bound"],
        Rows.Select(object?[] (row) => [row.Measure.Name, .. row.Values])
            .Prepend(["valid", verdict.IsValid ? 1 : 0, ours is null ? null : ours.IsValid ? 1 : 0, null]));

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["valid"] = verdict.IsValid, ["plan"] = theirs.Length == 0 ? null : ToJson(theirs) };
        json["ours"] = ours is null ? null : ToJson(ours.Measures, new() { ["method"] = ours.Method, ["valid"] = ours.IsValid });
        json["bounds"] = ours is null ? null : ToJson(Bounds);
        json["violations"] = new JsonArray([.. verdict.Kept.Select(ToJson)]);
        json["violation_counts"] = verdict.Counts.ToJsonObject(kind => kind.Key, kind => kind.Value);
        foreach (string kind in new[] { IdMatcher.MissingKind, IdMatcher.UnknownKind, IdMatcher.RepeatedKind })
        {
            json[kind] = verdict.IdsOf(kind).ToJsonArray();
        }

        return json;
    }

    public IEnumerable<string> Lines()
    {
        string caveat = ours is { IsValid: false } ? " (not valid)" : "";
        string ofTheirs = verdict.IsValid ? "the plan" : "the plan (not valid)";
        string[] header = ["", ofTheirs, $"ours, by {ours?.Method}{caveat}", "at best"];
        int columns = ours is null ? 2 : Bounds.Any() ? 4 : 3;
        string[][] rows =
        [
            .. Rows.Where(row => row.Values.Any(value => value is not null))
                .Select(string[] (row) => [row.Measure.Label, .. row.Values.Take(columns - 1).Select(Shown)]),
        ];
        return
        [
            .. rows.Length == 0 ? [] : Summaries.Columns(header[..columns], rows),
            .. verdict.Allowed.GroupBy(each => each.Kind, each => each.Id!).Select(Allowance),
            verdict.IsValid ? "The plan is valid." : "The plan is NOT VALID:",
            .. verdict.Kept.GroupBy(each => each.Kind).SelectMany(LinesOf),
        ];
    }

    private static string Shown(double? value) => value switch
    {
        null => "-",
        double number when Math.Abs(number) is >= 1e5 and < 1e15 => $"{number:0}",
        double number => $"{number:G6}",
    };

    private static string Allowance(IGrouping<string, string> ids)
    {
        string lead =
            ids.Key == IdMatcher.MissingKind ? "Not in the plan, so given nothing" : "Not in the input, so ignored";
        return $"{lead}: {UserText.Named(ids, MostShownOfAKind)}.";
    }

    private static JsonObject ToJson(Violation each) =>
        new() { ["kind"] = each.Kind, ["id"] = each.Id, ["message"] = each.Message };

    private static JsonObject ToJson(IEnumerable<Measure> measures, JsonObject? json = null)
    {
        json ??= [];
        foreach (Measure measure in measures)
        {
            string[] path = measure.Name.Split('.', 2);
            JsonNode owner = path.Length == 1 ? json : json[path[0]] ??= new JsonObject();
            owner[path[^1]] = measure.Value is double value && double.IsFinite(value) ? value : null;
        }

        return json;
    }

    private IEnumerable<string> LinesOf(IGrouping<string, Violation> kind)
    {
        long unshown = verdict.Counts[kind.Key] - MostShownOfAKind;
        IEnumerable<string> lines = kind.Take(MostShownOfAKind).Select(each => $"  {each.Message}");
        return unshown > 0 ? lines.Append($"  and {unshown} more like these") : lines;
    }
}
