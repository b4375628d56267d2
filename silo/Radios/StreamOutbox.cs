using System.Runtime.CompilerServices;
using System.Threading.Channels;
using IoTRan.Api.V1;
using IoTRan.Grains.Stations;
using IoTRan.Radio;

namespace IoTRan.Silo.Radios;

/// <summary>
/// What waits to go down one stream. A station's newer message replaces its older one, so a slow reader holds up no
/// grain and takes no more memory. Decisions overtake plans and answers, which can take megabytes.
/// </summary>
internal sealed class StreamOutbox(string storeId) : IRadioObserver
{
    private const int MostWaitingAnswers = 50_000;
    private const int LargestResponseBytes = 256 << 10;

    private readonly Channel<bool> _hasNews = Channel.CreateBounded<bool>(new BoundedChannelOptions(1)
    {
        FullMode = BoundedChannelFullMode.DropWrite,
    });

    // By station. Only the reader uses it.
    private readonly Dictionary<string, Stamp> _newestSent = [];
    private readonly Lock _gate = new();
    private Dictionary<string, RadioUpdate> _updates = [];
    private List<ConnectResponse> _answers = [];
    private Dictionary<object, Func<ConnectResponse?>> _plans = [];
    private ConnectResponse? _welcome;

    // What the reader has taken, and not yet written.
    private volatile int _backlog;

    /// <summary>Tells of a station's channels as their decision goes out.</summary>
    public event Action<string, ChannelSet>? Decided;

    /// <summary>Decisions, plans and answers that have not been written.</summary>
    public int Waiting
    {
        get
        {
            lock (_gate)
            {
                return _updates.Count + _answers.Count + _plans.Count + _backlog;
            }
        }
    }

    public Task Deliver(RadioUpdates updates)
    {
        lock (_gate)
        {
            foreach (RadioUpdate update in updates.All)
            {
                _updates[update.StationId] =
                    _updates.TryGetValue(update.StationId, out RadioUpdate? older) ? Merge(older, update) : update;
            }
        }

        _hasNews.Writer.TryWrite(true);
        return Task.CompletedTask;
    }

    /// <summary>Queues anything that is not a station's own news.</summary>
    public void Add(ConnectResponse answer)
    {
        lock (_gate)
        {
            // Answers are merged for sending, and two welcomes would merge into a band plan that never was.
            if (answer.Welcome is not null)
            {
                _welcome = answer;
            }
            else if (_answers.Count < MostWaitingAnswers)
            {
                _answers.Add(answer);
            }
        }

        _hasNews.Writer.TryWrite(true);
    }

    /// <summary>
    /// Queues a plan, in place of any with an equal key. It is written only when the stream is ready for it, one at a
    /// time, so it can hold the difference from what was last written. Null sends nothing.
    /// </summary>
    public void AddPlan(object key, Func<ConnectResponse?> write)
    {
        lock (_gate)
        {
            _plans[key] = write;
        }

        _hasNews.Writer.TryWrite(true);
    }

    /// <summary>Lets <see cref="ReadAllAsync"/> end once it has given what is waiting.</summary>
    public void Complete() => _hasNews.Writer.TryComplete();

    public async IAsyncEnumerable<ConnectResponse> ReadAllAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (bool _ in _hasNews.Reader.ReadAllAsync(cancellation))
        {
            // Answers first, since they vouch for the decisions and plans that were there before them.
            List<ConnectResponse> answers = Take(ref _answers);
            Queue<Func<ConnectResponse?>> urgent = TakeUrgent();

            // Only now, so that the plans that follow from those decisions go out with them.
            Queue<Func<ConnectResponse?>> bulk =
                new([.. Take(ref _plans).Values, .. answers.Select(Func<ConnectResponse?> (answer) => () => answer)]);
            while (urgent.Count + bulk.Count > 0)
            {
                var response = new ConnectResponse();
                int bytes = Fill(response, urgent);

                // Bulk gets its share after all that is urgent, which includes what has come meanwhile.
                bytes += urgent.Count == 0 ? Fill(response, bulk) : 0;
                _backlog = urgent.Count + bulk.Count;
                if (bytes > 0)
                {
                    yield return response;
                }

                urgent = urgent.Count == 0 && bulk.Count > 0 ? TakeUrgent() : urgent;
            }
        }
    }

    private static int Fill(ConnectResponse response, Queue<Func<ConnectResponse?>> parts)
    {
        int bytes = 0;
        while (bytes <= LargestResponseBytes && parts.TryDequeue(out Func<ConnectResponse?>? write))
        {
            if (write() is { } part)
            {
                response.MergeFrom(part);
                bytes += part.CalculateSize();
            }
        }

        return bytes;
    }

    private static RadioUpdate Merge(RadioUpdate older, RadioUpdate newer)
    {
        bool keepsOlder = newer.Decision is null || older.Decision?.Stamp.IsAfter(newer.Decision.Stamp) == true;
        RadioUpdate decided = keepsOlder && older.Decision is not null ? older : newer;
        return decided with
        {
            Decision = decided.Decision is { } decision
                ? decision with { BusyReportClockMs = older.Decision?.BusyReportClockMs ?? decision.BusyReportClockMs }
                : null,
            SensingOrder = newer.SensingOrder ?? older.SensingOrder,
            Verdicts = newer.Verdicts ?? older.Verdicts,
        };
    }

    private T Take<T>(ref T waiting)
        where T : new()
    {
        lock (_gate)
        {
            (T taken, waiting) = (waiting, new T());
            return taken;
        }
    }

    private Queue<Func<ConnectResponse?>> TakeUrgent()
    {
        ConnectResponse? welcome;
        Dictionary<string, RadioUpdate> updates;
        lock (_gate)
        {
            (welcome, updates) = (_welcome, _updates);
            (_welcome, _updates) = (null, []);
        }

        Queue<Func<ConnectResponse?>> parts = new([() => welcome]);
        foreach (RadioUpdate update in updates.Values)
        {
            Announce(update);
            parts.Enqueue(() => ToResponse(update));
        }

        return parts;
    }

    // A radio refuses a decision that comes after a newer one, so no plan may follow from that.
    private void Announce(RadioUpdate update)
    {
        Stamp newest = _newestSent.GetValueOrDefault(update.StationId);
        if (update.Decision is not { } decision || newest.IsAfter(decision.Stamp))
        {
            return;
        }

        _newestSent[update.StationId] = decision.Stamp;
        if (!decision.Keep)
        {
            Decided?.Invoke(update.StationId, decision.Channels);
        }
    }

    private ConnectResponse ToResponse(RadioUpdate update)
    {
        var response = new ConnectResponse();
        if (update.Decision is not null)
        {
            response.Decisions.Add(
                RadioTranslation.ToDecision(update.StationId, storeId, update.Plan, update.Decision));
        }

        if (update.SensingOrder is not null)
        {
            response.SensingOrders.Add(RadioTranslation.ToOrder(update.StationId, update.SensingOrder));
        }

        if (update.Verdicts is not null)
        {
            response.Verdicts.Add(RadioTranslation.ToVerdicts(update.StationId, update.Verdicts));
        }

        return response;
    }
}
