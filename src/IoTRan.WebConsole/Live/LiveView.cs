using Grpc.Core;
using IoTRan.Api;
using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Live;

/// <summary>
/// A part of the page that reads the silo each second. All that it shows comes from one reading, which is for one
/// place: an answer that comes after the user has gone elsewhere is dropped.
/// </summary>
/// <typeparam name="TReading">Never changed. If it equals the last one, nothing is drawn.</typeparam>
public abstract class LiveView<TReading> : ComponentBase, IDisposable
    where TReading : class
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(5);

    private TaskCompletionSource _outdated = new();
    private Place? _asked;
    private long _readAtUnixMs;
    private bool _isDisposed;

    [Parameter]
    [EditorRequired]
    public Place Place { get; set; }

    [Inject]
    protected Viewer Viewer { get; set; } = null!;

    [Inject]
    protected TimeProvider Time { get; set; } = null!;

    protected OperatorService.OperatorServiceClient Silo => Viewer.Silo;

    /// <summary>Null before the first answer, and after a refusal.</summary>
    protected TReading? Shown { get; private set; }

    /// <summary>The place that <see cref="Shown"/> was read for.</summary>
    protected Place ShownPlace { get; private set; } = new("", "");

    /// <summary>Why the last reading failed.</summary>
    protected Trouble? Trouble { get; private set; }

    /// <summary>While it is not, controls must not act: the user has chosen something else, or cannot know.</summary>
    protected bool IsCurrent => ShownPlace == Place && Trouble is null;

    protected long NowUnixMs => Time.GetUtcNow().ToUnixTimeMilliseconds();

    public void Dispose()
    {
        _isDisposed = true;
        Viewer.Outdated -= Refresh;
        Refresh();
        GC.SuppressFinalize(this);
    }

    /// <param name="place">What to read.</param>
    /// <param name="before">The last reading, if it is of the same station and span. Curves go on from it.</param>
    protected abstract Task<TReading> ReadAsync(Place place, TReading? before);

    protected void Refresh() => _outdated.TrySetResult();

    protected override void OnParametersSet()
    {
        if (_asked is null)
        {
            Viewer.Outdated += Refresh;
            _ = FollowAsync();
        }
        else if (_asked != Place)
        {
            Refresh();
        }

        _asked = Place;
    }

    private async Task FollowAsync()
    {
        try
        {
            while (!_isDisposed)
            {
                _outdated = new(TaskCreationOptions.RunContinuationsAsynchronously);
                Task pause = Task.Delay(Pause, Time);
                if (Viewer.IsWatching)
                {
                    await ShowAsync(Place);
                }

                await Task.WhenAny(_outdated.Task, pause);
            }
        }
        catch (Exception fault)
        {
            await DispatchExceptionAsync(fault);
        }
    }

    // The silo's own message sends the user to a command.
    private async Task<TReading> ReadOrExplainAsync(Place place, TReading? before)
    {
        try
        {
            return await ReadAsync(place, before);
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.NotFound)
        {
            bool exists = await Silo.GetStatusAsync(new() { Network = place.Network }).OrNullAsync() is not null;
            string missing = $"There is no network {UserText.Quote(place.Network)}.";
            throw exists ? failure : Calls.Refusal($"{missing} Choose another, or make it under “New network”.");
        }
    }

    private async Task ShowAsync(Place place)
    {
        bool goesOn = (place.Station, place.SpanS) == (ShownPlace.Station, ShownPlace.SpanS);
        Task<TReading> reading = ReadOrExplainAsync(place, goesOn ? Shown : null).WaitAsync(AnswerLimit, Time);
        await Task.WhenAny(reading, _outdated.Task);
        if (_outdated.Task.IsCompleted)
        {
            return;
        }

        var was = (Shown, ShownPlace, Trouble);
        try
        {
            (Shown, ShownPlace, Trouble, _readAtUnixMs) = (await reading, place, null, NowUnixMs);
        }
        catch (RpcException failure) when (failure.IsRefusal())
        {
            (Shown, Trouble) = (null, new Trouble(failure.Status.Detail, IsStale: false));
        }
        catch (Exception failure) when (failure is RpcException or TimeoutException or HttpRequestException)
        {
            // What was read for another station must not stand under this one's name.
            Shown = place == ShownPlace ? Shown : null;
            string reason = (failure as RpcException)?.Status.Detail ?? "The network does not answer.";
            string age =
                Shown is null ? "" : $" What you see is stale: it is from {Viewer.DateAndTime(_readAtUnixMs)}.";
            Trouble = new Trouble($"{reason}{age} Still trying.", IsStale: true);
        }

        if (!was.Equals((Shown, ShownPlace, Trouble)))
        {
            StateHasChanged();
        }
    }
}
