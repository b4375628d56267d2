using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Radio;

namespace IoTRan.Control.Access;

/// <summary>What operators are told of a station's preambles at one moment.</summary>
/// <param name="Method">The network's.</param>
/// <param name="InForce">The stored plan.</param>
/// <param name="State">What has been learned, with the newest plan.</param>
/// <param name="Owned">The station's devices, when it last asked.</param>
internal sealed record PreambleView(
    LiveMethod Method, PreambleTable InForce, LoopState State, IReadOnlySet<string> Owned)
{
    public bool IsLive { get; init; }

    public bool IsSettled { get; init; }

    public int? Need { get; init; }

    public string? Fault { get; init; }

    public bool IsHeldBack => !IsLive && State.Table.ChannelOf.Count > 0 && State.Table.DiffersFrom(InForce);

    public GetAdviceResponse ToAdvice(string station)
    {
        var advice = new PreambleAdvice
        {
            Station = station,
            Channels = (uint)State.Table.Channels,
            Barring = State.Table.Barring,
            Moved = (uint)State.Table.MovedSince(InForce).Count(),
        };
        return new GetAdviceResponse { Access = { advice } };
    }

    /// <summary>All that have a preamble in force, whoever owns them by now.</summary>
    public ListDevicesResponse ToDevices() => new()
    {
        Devices = { InForce.ChannelOf.Select(each => new DeviceView { Id = each.Key, Preamble = (uint)each.Value }) },
    };

    public async Task<GetAccessPlanResponse> ToPlanAsync(LoopStart start, long networkVersion)
    {
        PreambleTable table = InForce.Only(await OwnedNowAsync(start, networkVersion));
        bool isHeldBack = IsHeldBack;
        var response = new GetAccessPlanResponse
        {
            Method = Method.ToName(),
            Channels = (uint)table.Channels,
            Barring = table.Barring,
            CellOffsetDb = table.CellOffsetDb,
            Devices = { table.ChannelOf.ToDictionary(device => device.Key, device => (uint)device.Value) },
            Epochs = (ulong)State.Epochs,
            // The loop's moves and its throughput are those of the newest plan, even if that was never sent.
            Moved = isHeldBack ? 0 : (uint)State.Moved,
            Censored = State.IsCensored,
            Settled = IsSettled && !isHeldBack,
            HeldBack = isHeldBack,
            Fault = Fault ?? "",
        };
        if (Need is { } need)
        {
            response.NeededChannels = (uint)need;
        }

        if (State.Epochs > 0)
        {
            var figures = PlanFigures.Of(table, State);
            response.CollisionWeight = figures.CollisionWeight;
            response.UniformCollisionWeight = figures.UniformCollisionWeight;
            response.LowerBound = figures.LowerBound;
            if (!isHeldBack)
            {
                response.Throughput = figures.Throughput;
            }
        }

        return response;
    }

    // A silent station does not hear that its devices have gone to others.
    private async Task<IReadOnlySet<string>> OwnedNowAsync(LoopStart start, long networkVersion)
    {
        Task<OwnerAnswer> asking =
            start.Peers.ClaimDevicesAsync(new OwnerReport(start.Station, Guid.Empty), networkVersion);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompletedSuccessfully ? (await asking).Devices!.ToHashSet() : Owned;
    }
}
