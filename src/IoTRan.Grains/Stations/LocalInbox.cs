using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>
/// Where neighbours' messages wait for a station's next step. A grain call costs many times what handling the
/// message does, so one call, to wake the station, serves all that arrive together, and routine messages need none.
/// </summary>
public sealed class LocalInbox
{
    private const int MostWaiting = 4096;

    private static readonly List<NeighbourMessage> None = [];

    private readonly Lock _gate = new();
    private List<NeighbourMessage> _waiting = [];
    private bool _isWoken;

    /// <summary>For a gauge, so it takes no lock.</summary>
    public int Waiting => _waiting.Count;

    /// <summary>
    /// True if the caller is to wake the station. The protocols mend losses, so a full inbox drops the message.
    /// </summary>
    public bool Add(NeighbourMessage message)
    {
        lock (_gate)
        {
            if (_waiting.Count < MostWaiting)
            {
                _waiting.Add(message);
            }

            bool wakes = message.IsUrgent && !_isWoken;
            _isWoken |= wakes;
            return wakes;
        }
    }

    public List<NeighbourMessage> TakeAll()
    {
        lock (_gate)
        {
            // Most steps find nothing.
            List<NeighbourMessage> all = _waiting.Count == 0 ? None : _waiting;
            (_waiting, _isWoken) = (_waiting.Count == 0 ? _waiting : [], false);
            return all;
        }
    }
}
