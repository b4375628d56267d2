using IoTRan.Api.V1;

namespace IoTRan.Emulator.Access;

/// <summary>What a station has learned of its devices since it last reported.</summary>
internal sealed class ActivityLog(ActivityDetail detail, Func<int, string> idOf)
{
    // By slot of the window. The last is under way.
    private readonly List<ActiveSlot?> _slots = [null];
    private long _firstSlot;

    public void EndSlot() => _slots.Add(null);

    public void NoteWake(in WaitingPacket packet)
    {
        if (detail == ActivityDetail.Complete)
        {
            SlotAt(_slots.Count - 1).Devices.Add(idOf(packet.Device));
        }
    }

    /// <summary>A packet that arose before the window is counted in the slot in which it was read.</summary>
    public void NoteDecoded(in WaitingPacket packet)
    {
        if (detail != ActivityDetail.Complete)
        {
            bool namesItsSlot = detail == ActivityDetail.Retried && packet.BornSlot >= _firstSlot;
            SlotAt(namesItsSlot ? (int)(packet.BornSlot - _firstSlot) : _slots.Count - 1).Devices.Add(
                idOf(packet.Device));
        }
    }

    public void NoteCollision()
    {
        if (detail == ActivityDetail.Censored)
        {
            SlotAt(_slots.Count - 1).Collisions++;
        }
    }

    public Activity TakeWindow()
    {
        var window = new Activity
        {
            Slots = (uint)_slots.Count - 1,
            Censored = detail == ActivityDetail.Censored,
            Active = { _slots.OfType<ActiveSlot>() },
        };
        _firstSlot += window.Slots;
        _slots.Clear();
        _slots.Add(null);
        return window;
    }

    private ActiveSlot SlotAt(int place) => _slots[place] ??= new ActiveSlot { Slot = (uint)place };
}
