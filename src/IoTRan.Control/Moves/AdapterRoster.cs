using IoTRan.Api.V1;

namespace IoTRan.Control.Moves;

/// <summary>
/// Which adapter speaks for each station, and what it last found. Only that one gets the steps of a move.
/// </summary>
public sealed class AdapterRoster
{
    // A running adapter speaks twice a second.
    private const int ReplacedAfterMs = 3000;
    private const int GoneAfterMs = 15_000;

    private readonly Dictionary<string, (string AdapterId, RadioState Radio, long AtMs)> _heard = [];

    public void Note(string adapterId, RadioState radio, long nowMs)
    {
        if (!_heard.TryGetValue(radio.Station, out var last)
            || last.AdapterId == adapterId || nowMs - last.AtMs > ReplacedAfterMs)
        {
            _heard[radio.Station] = (adapterId, radio, nowMs);
        }
    }

    public bool Speaks(string adapterId, string station) => _heard.GetValueOrDefault(station).AdapterId == adapterId;

    public RadioState RadioOf(string station, long nowMs) =>
        _heard.TryGetValue(station, out var last) && nowMs - last.AtMs < GoneAfterMs
            ? last.Radio
            : new RadioState { Station = station, Fault = "no adapter speaks for it" };
}
