using IoTRan.Grains.Hosting;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>Sends to one neighbour without waiting for it, which would deadlock two stations that call each other.</summary>
internal sealed class NeighbourSender(StationKey key, IGrainFactory grains, StationRegistry registry)
{
    private readonly IStationGrain _neighbour = key.GrainIn(grains);
    private LocalInbox? _inbox;
    private RemoteOutbox? _outbox;

    public void Send(NeighbourMessage message)
    {
        _inbox = _inbox is { IsClosed: false } ? _inbox : registry.InboxOf(key);
        if (_inbox is null)
        {
            _outbox ??= new RemoteOutbox(_neighbour.Receive);
            _outbox.Send(message);
        }
        else if (_inbox.Add(message))
        {
            _neighbour.Wake().Ignore();
        }
    }
}
