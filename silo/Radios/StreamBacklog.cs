using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Silo.Radios;

/// <summary>
/// One stream's counted reports that wait for their grains. The stream is read on whatever waits, as its confirmations
/// would wait too. Instead the agent gets credit for each report that has gone, and one that runs far ahead is refused.
/// </summary>
internal sealed class StreamBacklog(StreamOutbox outbox)
{
    // More than an agent that waits for its credit can be owed. It matters only while the stream is not read.
    private const int MostCreditors = 50_000;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, long> _heldBytes = [];
    private Dictionary<string, ulong> _creditBytes = [];
    private long _allHeldBytes;

    public ReportFault? Check(Report report)
    {
        lock (_gate)
        {
            bool isOfStation = _heldBytes.GetValueOrDefault(report.Station) >= ReportSizes.MostWaitingStationBytes;
            if (!isOfStation && _allHeldBytes < ReportSizes.MostWaitingStreamBytes)
            {
                return null;
            }

            string limit = isOfStation
                ? $"{ReportSizes.MostWaitingStationBytes >> 20} MB of this station's"
                : $"{ReportSizes.MostWaitingStreamBytes >> 20} MB of this stream's";
            return new(RefusalCode.Backlog, $"{limit} reports wait. Send more as credit returns.");
        }
    }

    /// <summary>Gives what is to be called when the report no longer waits.</summary>
    public Action Hold(Report report)
    {
        // Not the report itself, which would stay in memory beside its translation.
        (string station, uint creditBytes) = (report.Station, report.CreditBytes);
        int bytes = ReportSizes.CostOf(report);
        Count(station, bytes);
        return () =>
        {
            Count(station, -bytes);
            Repay(station, creditBytes);
        };
    }

    /// <summary>For a report that is not held.</summary>
    public void Repay(string station, uint creditBytes)
    {
        if (creditBytes == 0 || station.Length > StationValidator.LongestId)
        {
            return;
        }

        lock (_gate)
        {
            if (_creditBytes.TryGetValue(station, out ulong owed) || _creditBytes.Count < MostCreditors)
            {
                _creditBytes[station] = owed + creditBytes;
            }
        }

        outbox.AddPlan(this, TakeCredits);
    }

    private void Count(string station, int bytes)
    {
        lock (_gate)
        {
            _allHeldBytes += bytes;
            if ((_heldBytes[station] = _heldBytes.GetValueOrDefault(station) + bytes) == 0)
            {
                _heldBytes.Remove(station);
            }
        }
    }

    private ConnectResponse TakeCredits()
    {
        lock (_gate)
        {
            (Dictionary<string, ulong> owed, _creditBytes) = (_creditBytes, []);
            return new() { Credits = { owed.Select(each => new Credit { Station = each.Key, Bytes = each.Value }) } };
        }
    }
}
