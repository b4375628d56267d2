using IoTRan.Access.Live;
using IoTRan.Api.V1;

namespace IoTRan.Control.Access;

/// <summary>Between the API's messages about random access and the model's types.</summary>
internal static class AccessMessages
{
    public static ActivityWindow ToWindow(Activity activity) => ActivityWindow.Of(
        activity.Slots,
        activity.Censored,
        activity.Active.Select(
            slot => ((long)slot.Slot, slot.Devices.AsEnumerable(), int.CreateSaturating(slot.Collisions))));

    /// <summary>What has changed since the table that the radio has, or all if it has none.</summary>
    public static AccessUpdate ToUpdate(string station, PreambleTable table, PreambleTable? known, int[] carriers)
    {
        PreambleTable before = known ?? PreambleTable.Empty(table.Channels);
        var update = new AccessUpdate
        {
            Station = station,
            Barring = table.Barring,
            Channels = (uint)table.Channels,
            Forgotten = { table.ForgottenSince(before) },
            CellOffsetDb = table.CellOffsetDb,
            Whole = known is null,
            Carriers = { carriers.Select(channel => (uint)channel) },
        };
        foreach ((string device, int channel) in table.MovedSince(before))
        {
            update.Moved[device] = (uint)channel;
        }

        return update;
    }
}
