using IoTRan.Access.Live;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Studies.Joined;

/// <summary>
/// One station's random-access loop, with every replan made at once. An emulated device is reported by one station
/// only, so none is ever handed over.
/// </summary>
internal sealed class OfflineAccess(string station, LoopOptions options, int? fixedPreambles, IRadioListener listener)
{
    private readonly AccessLoop _loop = new(options, PreambleTable.Empty(fixedPreambles ?? PreambleTable.ChannelsUntilGranted));
    private readonly PreambleCarriers _carriers = new();
    private ChannelSet _held = ChannelSet.Empty;
    private PreambleTable? _told;

    public int? NeededChannels => ChannelNeed.Under(fixedPreambles, _loop.NeededChannels);

    public void Add(Activity activity) => _loop.Add(AccessMessages.ToWindow(activity));

    public void Step(ChannelSet held, long nowMs, CancellationToken cancellation)
    {
        bool hasNewChannels = !held.Equals(_held);
        _held = held;
        _carriers.Hold(held, nowMs);
        int? preambles = fixedPreambles ?? options.PreamblesOn(_carriers.ChannelsToPlanFor(nowMs));
        _loop.Configure(options, preambles ?? _loop.Table.Channels);
        _loop.Settle(cancellation);
        if (hasNewChannels || !ReferenceEquals(_loop.Table, _told))
        {
            int[] carriers = fixedPreambles is null ? _carriers.Assign(_loop.Table.Channels) : [];
            listener.OnAccess(AccessMessages.ToUpdate(station, _loop.Table, _told, carriers));
            _told = _loop.Table;
        }
    }
}
