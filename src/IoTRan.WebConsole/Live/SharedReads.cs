using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Caching.Memory;

namespace IoTRan.WebConsole.Live;

/// <summary>
/// Gives all of a silo's viewers one answer to the same question, so that the grains do no more for ten than for one.
/// No view may change an answer.
/// </summary>
public sealed class SharedReads(TimeProvider time) : Interceptor, IDisposable
{
    // A little less than a view's pause, so that each of its readings is new.
    private const int UsualLifeMs = 900;
    private const int LifePerStationMs = 4;
    private const int DevicesPerMs = 10;

    private static readonly MemoryCacheEntryOptions Kept = new() { SlidingExpiration = TimeSpan.FromSeconds(30) };

    private readonly MemoryCache _answers = new(new MemoryCacheOptions());
    private readonly Lock _gate = new();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        TRequest request,
        ClientInterceptorContext<TRequest, TResponse> context,
        AsyncUnaryCallContinuation<TRequest, TResponse> continuation)
    {
        Task<TResponse> Ask() => continuation(request, context).ResponseAsync;

        return (Calls.IsReading(context.Method.FullName) ? Share(request, Ask) : ChangeAsync(Ask)).AsCall();
    }

    public void Dispose() => _answers.Dispose();

    // What asks every station, or copies a whole plan, is asked less often.
    private static long LifeMsOf(object answer) => answer switch
    {
        ListStationsResponse list => Math.Max(UsualLifeMs, LifePerStationMs * list.Stations.Count),
        GetChannelUseResponse use => Math.Max(UsualLifeMs, LifePerStationMs * use.Causes.Count),
        GetLayoutResponse layout => Math.Max(UsualLifeMs, 2 * LifePerStationMs * layout.Ids.Count),
        GetRadioMapResponse or ListNetworksResponse or ListAuditTrailResponse => 5 * UsualLifeMs,
        GetSlotQualityResponse quality => Math.Max(3 * UsualLifeMs, quality.MarginsDb.Count / DevicesPerMs),
        GetSlotPlanResponse or ListDevicesResponse => 3 * UsualLifeMs,
        GetUplinkPlanResponse or GetAdviceResponse or ListProblemsResponse or GetLorawanHealthResponse =>
            2 * UsualLifeMs,
        _ => UsualLifeMs,
    };

    private Task<TResponse> Share<TResponse>(object request, Func<Task<TResponse>> ask)
        where TResponse : class
    {
        lock (_gate)
        {
            if (_answers.Get<Answer<TResponse>>(request) is { } known && IsFresh(known))
            {
                return known.Response;
            }

            return _answers.Set(request, new Answer<TResponse>(ask(), time.GetTimestamp()), Kept).Response;
        }
    }

    private bool IsFresh<TResponse>(Answer<TResponse> answer)
        where TResponse : class =>
        !answer.Response.IsCompleted
        || (answer.Response.IsCompletedSuccessfully
            && time.GetElapsedTime(answer.AskedAt).TotalMilliseconds < LifeMsOf(answer.Response.Result));

    private async Task<TResponse> ChangeAsync<TResponse>(Func<Task<TResponse>> ask)
    {
        try
        {
            return await ask();
        }
        finally
        {
            _answers.Clear();
        }
    }

    private sealed record Answer<TResponse>(Task<TResponse> Response, long AskedAt);
}
