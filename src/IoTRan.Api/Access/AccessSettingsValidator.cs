using IoTRan.Api.V1;

namespace IoTRan.Api;

internal static class AccessSettingsValidator
{
    private const uint MostChannels = 4096;

    // As far as LTE's q-OffsetCell goes.
    private const double MostCellOffsetDb = 24;

    public static IEnumerable<NetworkFault?> Check(AccessSettings? access)
    {
        if (access is null)
        {
            yield break;
        }

        yield return FieldRules.Within("access.channels", access.HasChannels, access.Channels, 1, MostChannels);
        yield return FieldRules.Within("access.epoch_slots", access.HasEpochSlots, access.EpochSlots, 1, int.MaxValue);
        yield return FieldRules.OneOf("access.method", access.HasMethod, access.Method, NetworkValidator.AccessMethods);
        yield return FieldRules.Within("access.half_life_epochs", access.HasHalfLifeEpochs, access.HalfLifeEpochs, 0.1, 1000);
        yield return FieldRules.Within("access.move_price", access.HasMovePrice, access.MovePrice, 0, 1000);
        yield return FieldRules.Within("access.barring_floor", access.HasBarringFloor, access.BarringFloor, 0.01, 1);
        yield return FieldRules.Within("access.collision_target", access.HasCollisionTarget, access.CollisionTarget, 1e-6, 0.9);
        yield return FieldRules.Within("access.max_channels", access.HasMaxChannels, access.MaxChannels, 1, MostChannels);
        yield return FieldRules.Within("access.order_cost", access.HasOrderCost, access.OrderCost, 0, 1e6);
        yield return FieldRules.Within(
            "access.max_cell_offset_db", access.HasMaxCellOffsetDb, access.MaxCellOffsetDb, 0, MostCellOffsetDb);
    }
}
