using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Access;

/// <summary>How a network's stations plan random access.</summary>
public sealed record AccessLoopSettings
{
    /// <summary>How many preambles each station has. Null gives it one for each channel that it holds.</summary>
    public int? Channels { get; init; }

    public LoopOptions Loop { get; init; } = new();

    public static AccessLoopSettings Of(Network valid)
    {
        AccessSettings access = valid.Access ?? new AccessSettings();
        var usual = new LoopOptions();
        return new AccessLoopSettings
        {
            Channels = access.HasChannels ? (int)access.Channels : null,
            Loop = new LoopOptions
            {
                Method = Profile.Of(valid).Access,
                EpochSlots = access.HasEpochSlots ? (int)access.EpochSlots : usual.EpochSlots,
                HalfLifeEpochs = access.HasHalfLifeEpochs ? access.HalfLifeEpochs : usual.HalfLifeEpochs,
                MovePrice = access.HasMovePrice ? access.MovePrice : usual.MovePrice,
                BarringFloor = access.HasBarringFloor ? access.BarringFloor : usual.BarringFloor,
                CollisionTarget = access.HasCollisionTarget ? access.CollisionTarget : usual.CollisionTarget,
                MostChannels = access.HasMaxChannels ? (int)access.MaxChannels : usual.MostChannels,
                OrderCost = access.HasOrderCost ? access.OrderCost : usual.OrderCost,
                MostCellOffsetDb = access.MaxCellOffsetDb,
            },
        };
    }
}
