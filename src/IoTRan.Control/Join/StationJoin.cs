using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Radio;

namespace IoTRan.Control.Join;

/// <summary>What a station's preamble loop has decided.</summary>
/// <param name="Table">The stored plan. Null while it has preambles on more channels than there are.</param>
/// <param name="Need">How many channels the station's devices need, if it has any.</param>
/// <param name="FollowsGrants">False for a fixed number of preambles, which then have no carriers.</param>
public sealed record PreambleOffer(PreambleTable? Table, int? Need, bool FollowsGrants);

/// <summary>
/// Joins one station's channels to its preambles, for one agent: activity sets the need for channels, the channels
/// granted set the number of preambles, and each preamble gets a carrier. It sits beside the decisions, so that leaving
/// a channel waits for no plan and no write. For any thread.
/// </summary>
public sealed class StationJoin(string station, TimeProvider time)
{
    private readonly Lock _gate = new();
    private PreambleCarriers _carriers = new();
    private volatile PreambleOffer _offer = new(Table: null, Need: null, FollowsGrants: false);
    private PreambleTable? _toldTable;
    private int[] _toldCarriers = [];

    /// <inheritdoc cref="PreambleOffer.Need"/>
    public int? Need => _offer.Need;

    public bool HasDevices => _offer.Table?.ChannelOf.Count > 0;

    /// <inheritdoc cref="PreambleCarriers.IsWaiting"/>
    public bool IsWaiting => _offer.FollowsGrants && HasDevices && _carriers.IsWaiting;

    /// <inheritdoc cref="PreambleCarriers.ChannelsToPlanFor"/>
    public int? Granted()
    {
        lock (_gate)
        {
            return _carriers.ChannelsToPlanFor(time.MonotonicMs);
        }
    }

    public void Hold(ChannelSet channels)
    {
        lock (_gate)
        {
            _carriers.Hold(channels, time.MonotonicMs);
        }
    }

    /// <summary>The agent has been replaced, so the channels that it last held must not count any more.</summary>
    public void ForgetChannels()
    {
        lock (_gate)
        {
            _carriers = new PreambleCarriers();
        }
    }

    public void Offer(PreambleOffer offer) => _offer = offer with { Table = offer.Table ?? _offer.Table };

    /// <summary>The next update has the whole table, as on a new stream.</summary>
    public void StartAgain()
    {
        lock (_gate)
        {
            _toldTable = null;
            _toldCarriers = [];
        }
    }

    /// <summary>What has changed since the last update, or null if nothing has.</summary>
    public AccessUpdate? TakeUpdate()
    {
        lock (_gate)
        {
            if (_offer is not { Table: { } table, FollowsGrants: bool followsGrants })
            {
                return null;
            }

            // A radio with no event-driven devices hears nothing of preambles.
            int[] carriers = followsGrants && table.ChannelOf.Count > 0 ? _carriers.Assign(table.Channels) : [];
            PreambleTable told = _toldTable ?? PreambleTable.Empty(table.Channels);
            if (carriers.SequenceEqual(_toldCarriers) && (table == told || !table.DiffersFrom(told)))
            {
                return null;
            }

            AccessUpdate update = AccessMessages.ToUpdate(station, table, _toldTable, carriers);
            _toldTable = table;
            _toldCarriers = carriers;
            return update;
        }
    }
}
