namespace IoTRan.WebConsole.Overview;

/// <summary>What a status means for an operator, beyond the problems that it names.</summary>
internal static class StatusNotes
{
    public static ValueList<Note?> On(GetStatusResponse status)
    {
        uint silent = status.Stations - status.Reporting;
        long unmeasured = (long)status.Reporting - status.Measuring;
        string ofSilence = status.Shared
            ? "A silent station stays on its channel, and its neighbours plan around it. For one that was never "
                + "heard, the channel shown is a proposal."
            : "In this network, a silent station has no channels.";
        string ofMode = status.Shared ? "planned moves are not made" : "nothing new is granted";
        string causes = string.Join(", ", status.RefusedByReason.Select(each => $"{Words(each.Key)} {each.Value}"));
        return
        [
            Note.If(
                status.Reporting == 0,
                Tone.Bad,
                $"No radio is reporting. Each must send lines like this one to “iotran feed {status.Network} -”"
                    + (status.Shared ? ", and add the channels that it is on as “using”:" : ":"),
                status.Shared
                    ? """{"station": "a", "airtime": 0.04, "neighbours": [{"station": "b", "dbm": -71.5}]}"""
                    : """{"station": "a", "energy": {"first_channel": 0, "dbm": [-95.5, -48]}}"""),
            Note.If(silent > 0, Tone.Warning, $"Silent: {Count(silent, "station")}. {ofSilence}"),
            Note.If(status.HasStoreNotice, Tone.Warning, status.StoreNotice),
            Note.If(
                unmeasured > 0,
                Tone.Warning,
                $"Reporting devices, but nothing to choose channels by: {Count(unmeasured, "station")}."),
            Note.If(
                status.Recovering > 0,
                Tone.Warning,
                $"Started lately: {Count(status.Recovering, "station")}. New grants near them wait."),
            Note.If(
                status.Mode != "live",
                Tone.Warning,
                $"The mode is {status.Mode}: {ofMode}. Controls shows what would change."),
            Note.If(causes.Length > 0, Tone.Warning, $"Reports were refused: {causes}."),
        ];
    }

    public static Tile ReportingTile(GetStatusResponse status) => new(
        "Stations reporting",
        Number(status.Reporting),
        $"of {Number(status.Stations)}",
        Tones.BadIf(status.Reporting < status.Stations));

    public static Tile RefusedTile(GetStatusResponse status) => new(
        "Reports refused",
        Number(status.RefusedReports),
        $"{Number(status.DroppedReports)} dropped",
        status.RefusedReports > 0 ? Tone.Warning : Tone.Plain);
}
