namespace IoTRan.WebConsole.Stations;

/// <param name="Layout">Of its network.</param>
/// <param name="Station">As it stands.</param>
/// <param name="Channel">The one that is asked about.</param>
public sealed record StationReading(GetLayoutResponse Layout, GetStationResponse Station, uint Channel)
{
    public Tone ToneOfChannels => Tones.BadIf(Station.Channels.Count < Station.Demand && !Station.Drained);

    public Tile StateTile(string detail) => Station switch
    {
        { Drained: true } => new("State", "Drained", detail, Tone.Warning),
        { Reporting: false } => new("State", "Silent", detail, Tone.Bad),
        _ => new("State", Station.Settled ? "Settled" : "Settling", detail),
    };

    public string ReportAge => Station.LastReport is { } report ? $"{Age(report.AgeMs)} ago" : "none";
}
