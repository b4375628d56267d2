namespace IoTRan.Control.LoRaWan;

/// <summary>Figures as the findings, the tables and the page write them.</summary>
public static class HealthWords
{
    /// <summary>Only a share that is whole shows as 100%, and only none as 0%.</summary>
    public static string Percent(double share) => (100 * share) switch
    {
        > 99.9 and < 100 => "99.9%",
        > 0 and < 0.001 => "0.001%",
        < 0.1 and double percent => $"{percent:0.###}%",
        < 10 and double percent => $"{percent:0.##}%",
        var percent => $"{percent:0.#}%",
    };

    public static string Duration(double timeMs) => (timeMs / 1000) switch
    {
        < 120 and double seconds => $"{seconds:0.#} s",
        < 7200 and double seconds => $"{seconds / 60:0} min",
        < 172_800 and double seconds => $"{seconds / 3600:0.#} h",
        var seconds => $"{seconds / 86_400:0.#} days",
    };
}
