using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Adapters.Hosting;

/// <summary>Does one step of a move on a real network, through whatever outages there are.</summary>
internal static class StepRunner
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    public static async Task<StepResult> RunAsync(
        MoveStep step, IRealNetwork network, IAdapter adapter, TimeProvider time, CancellationToken cancellation)
    {
        var result = new StepResult { Move = step.Move, State = step.State };
        Tuning? tuning = step.HasChannel ? new((int)step.Channel) : null;
        long noticeMs = tuning is null ? 0 : (long)network.Notice.TotalMilliseconds;
        long limitMs = step.ReturnMs + noticeMs;
        long? beginByMs = step.HasBeginWithinMs ? time.MonotonicMs + step.BeginWithinMs : null;
        long? failingSinceMs = null;
        while (true)
        {
            try
            {
                if (tuning is null)
                {
                    result.Health = await network.MeasureAsync(TimeSpan.FromMilliseconds(step.CheckMs), cancellation);
                }
                else
                {
                    tuning.MayBegin = !(time.MonotonicMs >= beginByMs);
                    await network.TuneAsync(tuning, cancellation);
                }

                return result;
            }
            catch (MoveFailedException failure)
            {
                result.Fault = failure.Message;
                return result;
            }
            catch (NotReadyException wait)
            {
                // While the broker is away, the network may be doing well.
                failingSinceMs = adapter.IsConnected ? failingSinceMs ?? time.MonotonicMs : null;
                if (step.HasReturnMs && time.MonotonicMs - failingSinceMs > limitMs)
                {
                    result.Fault = $"after {limitMs / 1000} s, {wait.Message}";
                    return result;
                }
            }

            await Task.Delay(RetryPause, time, cancellation);
        }
    }
}
