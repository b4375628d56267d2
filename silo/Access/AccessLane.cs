using System.Collections.Concurrent;
using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Access;

/// <summary>Takes a stream's activity to its stations' access grains, each by a line of its own.</summary>
internal sealed class AccessLane : IDeviceLane, IDisposable
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<string, AccessLink> _links = [];
    private readonly ConcurrentDictionary<ActivityWindow, Action?> _waiting = new(ReferenceEqualityComparer.Instance);
    private readonly LaneContext _context;
    private readonly Timer _reviews;

    public AccessLane(LaneContext context)
    {
        _context = context;
        context.Outbox.Decided += (station, channels) => LinkTo(station).Hold(channels);
        _reviews = new Timer(_ => Review(), state: null, ReviewInterval, ReviewInterval);
    }

    public int Waiting => _waiting.Count;

    public bool Carries(Report report) => report.Activity is not null;

    public void Attach(string station) => LinkTo(station).Attach();

    public void Add(Report report, Action? left)
    {
        ActivityWindow window = AccessMessages.ToWindow(report.Activity);
        _waiting[window] = left;
        LinkTo(report.Station).Add(window);
    }

    /// <summary>How many channels the station's devices need, if it has any.</summary>
    public int? NeedOf(string station) => _links.GetValueOrDefault(station)?.Need;

    public bool IsSettled(string station) => _links.GetValueOrDefault(station)?.IsSettled ?? true;

    public async Task DrainAsync()
    {
        while (!_waiting.IsEmpty && !_context.Ended.IsCancellationRequested)
        {
            await Task.Delay(Pause, CancellationToken.None);
        }
    }

    public void Dispose() => _reviews.Dispose();

    private AccessLink LinkTo(string station) =>
        _links.GetOrAdd(station, _ => new AccessLink(station, _context, NoteLeft));

    private void NoteLeft(ActivityWindow window)
    {
        _waiting.TryRemove(window, out Action? left);
        left?.Invoke();
    }

    private void Review()
    {
        foreach ((_, AccessLink link) in _links)
        {
            link.Review();
        }
    }
}
