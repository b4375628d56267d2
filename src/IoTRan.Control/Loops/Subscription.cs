namespace IoTRan.Control.Loops;

/// <summary>One agent's receivers in one loop, and which version each has been told.</summary>
public sealed class Subscription(PlanLoop loop)
{
    private readonly Dictionary<string, long> _toldVersions = [];
    private long _toldRevision = -1;
    private long _reportedChanges;

    /// <summary>Some receiver may have an order that it has not been told.</summary>
    public bool IsBehind => _toldRevision != loop.Revision;

    /// <summary>All that follows from the agent's reports has been taken for it.</summary>
    public bool IsSettled => !IsBehind && loop.SettledChanges >= _reportedChanges;

    public IEnumerable<string> Receivers => _toldVersions.Keys;

    public void Follow(string receiver, long toldVersion = 0)
    {
        if (_toldVersions.TryAdd(receiver, toldVersion))
        {
            _toldRevision = -1;

            // An earlier subscription may have ended between a delivery and its answer.
            loop.NoteDelivered(toldVersion);
        }
    }

    public void Report(LoopInput input) => _reportedChanges = Math.Max(_reportedChanges, loop.Take(input));

    /// <summary>Gives the orders that are due, and what to call once they have reached the stream.</summary>
    public (PlanOrder[] Orders, Action NoteDelivered) OrdersDue()
    {
        long revision = loop.Revision;
        int receivers = _toldVersions.Count;
        PlanOrder[] orders = [.. _toldVersions.Select(told => loop.OrderFor(told.Key, told.Value)).OfType<PlanOrder>()];
        void NoteDelivered()
        {
            _toldRevision = _toldVersions.Count == receivers ? revision : -1;
            foreach (PlanOrder order in orders)
            {
                _toldVersions[order.Receiver] = order.Version;
                loop.NoteDelivered(order.Version);
            }
        }

        return (orders, NoteDelivered);
    }
}
