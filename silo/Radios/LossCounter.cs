using System.Text.Json;
using IoTRan.Api.V1;
using IoTRan.Grains.Coordination;

namespace IoTRan.Silo.Radios;

/// <summary>Counts one stream's refused and dropped reports, so that the coordinator can be told in batches.</summary>
internal sealed class LossCounter
{
    private readonly Lock _gate = new();
    private Dictionary<string, long> _refused = [];
    private long _dropped;

    public void CountRefused(RefusalCode code)
    {
        string cause = JsonNamingPolicy.SnakeCaseLower.ConvertName(code.ToString());
        lock (_gate)
        {
            _refused[cause] = _refused.GetValueOrDefault(cause) + 1;
        }
    }

    public void CountDropped(int reports = 1) => Interlocked.Add(ref _dropped, reports);

    /// <summary>The counts since the last time, or null if there are none.</summary>
    public ReportLosses? Take()
    {
        lock (_gate)
        {
            if (_refused.Count == 0 && Interlocked.Read(ref _dropped) == 0)
            {
                return null;
            }

            var losses = new ReportLosses(_refused, Interlocked.Exchange(ref _dropped, 0));
            _refused = [];
            return losses;
        }
    }
}
