namespace IoTRan.WebConsole.Parts;

/// <summary>Figures as a person reads them. One that does not exist is a dash.</summary>
public static class Figures
{
    public const string Dash = "–";

    private const int MostRuns = 6;

    /// <summary>A field that a message may lack.</summary>
    public static double? Given(bool isPresent, double value) => isPresent ? value : null;

    /// <summary>With about three significant digits.</summary>
    public static string Number(double? value) => Math.Abs(value ?? double.NaN) switch
    {
        0 => "0",
        < 0.0001 => $"{value:0.0e0}",
        < 0.01 => $"{value:0.#####}",
        < 0.1 => $"{value:0.###}",
        < 10 => $"{value:0.##}",
        < 100 => $"{value:0.#}",
        < double.PositiveInfinity => $"{value:#,0}",
        _ => Dash,
    };

    public static string WithUnit(double? value, string unit) => value is null ? Dash : $"{Number(value)}\u00a0{unit}";

    public static string Percent(double? share) => share is null ? Dash : $"{Number(100 * share)}%";

    public static string Loss(double? share) => share is null ? Dash : $"{100 * share:0.0}%";

    public static string Dbm(double? level) => level is null ? Dash : $"{level:0}\u00a0dBm";

    public static string Count(double amount, string noun) => $"{Number(amount)} {noun}{(amount == 1 ? "" : "s")}";

    public static string Sentence(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..].TrimEnd('.')}.";

    /// <summary>A word of the API, such as "held_back", in plain words.</summary>
    public static string Words(string name) => name.Replace('_', ' ');

    /// <summary>Those of the remarks that apply.</summary>
    public static string Listed(params string?[] remarks) =>
        string.Join("; ", remarks.Where(each => !string.IsNullOrEmpty(each)));

    public static string Age(double ms) => ms switch
    {
        < 1000 => WithUnit(Math.Round(ms), "ms"),
        < 120e3 => WithUnit(ms / 1e3, "s"),
        < 7200e3 => WithUnit(ms / 60e3, "min"),
        _ => WithUnit(ms / 3600e3, "h"),
    };

    /// <summary>Such as "0, 3–7", from channels in rising order.</summary>
    public static string Ranges(IReadOnlyList<uint> channels, int mostRuns = MostRuns)
    {
        string[] runs =
        [
            .. channels.Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}–{run.Last()}"),
        ];
        string shown = string.Join(", ", runs.Take(mostRuns).DefaultIfEmpty("none"));
        return runs.Length > mostRuns ? $"{shown} … ({channels.Count} in all)" : shown;
    }
}
