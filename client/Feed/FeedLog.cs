using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>The feed's messages to its user, from any thread.</summary>
internal sealed class FeedLog(TextWriter error, string inputName)
{
    // A wrong --station has every row of a sweep refused, for one reason.
    private const int MostRepeatsShown = 20;
    private const int MostRemembered = 20_000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, long> _refusalsOfUnknown = [];
    private string _lastReason = "";
    private long _repeats;
    private long _refused;

    public void Say(string message)
    {
        lock (_lock)
        {
            error.WriteLine(message);
        }
    }

    /// <summary>Line 0 stands for a report that the agent made itself.</summary>
    public void Refused(long line, string reason, string? unknownStation = null)
    {
        lock (_lock)
        {
            _refused++;
            _repeats = reason == _lastReason ? _repeats + 1 : 1;
            _lastReason = reason;

            // Other people's gateways take turns, so their refusals seldom follow each other.
            if (unknownStation is not null && (_refusalsOfUnknown.Count < MostRemembered || IsUnknown(unknownStation)))
            {
                _repeats = _refusalsOfUnknown[unknownStation] = _refusalsOfUnknown.GetValueOrDefault(unknownStation) + 1;
            }

            if (_repeats <= MostRepeatsShown)
            {
                string more = _repeats == MostRepeatsShown ? " (Repeats of this are only counted from here on.)" : "";
                Say(line > 0 ? $"{inputName}, line {line}: refused: {reason}{more}" : $"Refused: {reason}{more}");
            }
        }
    }

    /// <summary>Refuses a line, and gives the report that has the silo count it.</summary>
    public Report Unreadable(long line, string reason)
    {
        Refused(line, reason);
        return new Report { Id = (ulong)line, Unreadable = reason };
    }

    /// <summary>Likewise for a window of activity that a live feed cannot wait with.</summary>
    public Report Overflow(Report report) => Unreadable(
        (long)report.Id,
        $"activity: station {UserText.Quote(report.Station)} has filled its share of the "
        + $"{ActivityBacklog.UsualCapacityBytes >> 20} MB that may wait for the silo. "
        + "Send less, or feed it from a file.");

    /// <summary>Whether the controller has said that the network has no such station.</summary>
    public bool IsUnknown(string station)
    {
        lock (_lock)
        {
            return _refusalsOfUnknown.ContainsKey(station);
        }
    }

    public void SumUp(long droppedReports)
    {
        lock (_lock)
        {
            if (_refused > 0)
            {
                Say($"{Words.Count(_refused, "report")} refused in all.");
            }

            if (droppedReports > 0)
            {
                Say($"{Words.Count(droppedReports, "report")} could not be sent in time.");
            }
        }
    }
}
