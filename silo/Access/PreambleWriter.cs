using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Grains;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Access;

/// <summary>
/// Sends a station's newest table down one stream, as its difference from what that stream last carried. The preambles' carriers
/// are added here, beside the decisions, so that leaving a channel waits for no grain and no write.
/// </summary>
internal sealed class PreambleWriter(string station, StreamOutbox outbox)
{
    private readonly Lock _gate = new();
    private readonly PreambleCarriers _carriers = new();
    private volatile PreambleTable? _newest;
    private PreambleTable? _written;
    private int[] _writtenCarriers = [];
    private bool _followsGrants;

    public bool HasDevices => _newest?.ChannelOf.Count > 0;

    /// <inheritdoc cref="PreambleCarriers.IsWaiting"/>
    public bool IsWaiting => _followsGrants && HasDevices && _carriers.IsWaiting;

    /// <inheritdoc cref="PreambleCarriers.ChannelsToPlanFor"/>
    public int? Granted()
    {
        lock (_gate)
        {
            return _carriers.ChannelsToPlanFor(MonotonicClock.NowMs);
        }
    }

    public void Hold(ChannelSet channels)
    {
        lock (_gate)
        {
            _carriers.Hold(channels, MonotonicClock.NowMs);
        }

        if (HasDevices)
        {
            outbox.AddPlan(this, Write);
        }
    }

    /// <param name="table">Null if it has not changed.</param>
    /// <param name="followsGrants">False if the operator has fixed the number of preambles, which then have no carriers.</param>
    public void Offer(PreambleTable? table, bool followsGrants)
    {
        if (table is not null || followsGrants != _followsGrants)
        {
            (_newest, _followsGrants) = (table ?? _newest, followsGrants);
            outbox.AddPlan(this, Write);
        }
    }

    /// <summary>Sends the whole table, as on a new stream.</summary>
    public void StartAgain()
    {
        lock (_gate)
        {
            (_written, _writtenCarriers) = (null, []);
        }

        outbox.AddPlan(this, Write);
    }

    private ConnectResponse? Write()
    {
        lock (_gate)
        {
            if (_newest is not { } table)
            {
                return null;
            }

            // A radio with no event-driven devices hears nothing of preambles.
            int[] carriers = _followsGrants && HasDevices ? _carriers.Assign(table.Channels) : [];
            if (carriers.SequenceEqual(_writtenCarriers) && !table.DiffersFrom(_written ?? PreambleTable.Empty(table.Channels)))
            {
                return null;
            }

            AccessUpdate update = AccessMessages.ToUpdate(station, table, _written, carriers);
            (_written, _writtenCarriers) = (table, carriers);
            return new ConnectResponse { AccessUpdates = { update } };
        }
    }
}
