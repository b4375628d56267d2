using System.CommandLine;
using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Cli;

/// <summary>iotran status --watch: a line a second, which outlasts a restart of the silos.</summary>
internal static class StatusWatch
{
    private const int LinesPerHeader = 20;
    private const string Header =
        "time      mode   state         reporting    settled   held/wanted confirmed"
        + "  changes/s   p99 ms  refused  dropped  recovering";

    public static async Task RunAsync(ParseResult parsed, GetStatusRequest request, CancellationToken cancellation)
    {
        using var connection = new OperatorConnection(parsed.Servers());
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        TextWriter output = StandardOutput.Of(parsed);
        (long lines, bool isFailing) = (0, false);
        try
        {
            do
            {
                try
                {
                    var status =
                        await connection.CallAsync((silo, options) => silo.GetStatusAsync(request, options), cancellation);
                    string header = lines++ % LinesPerHeader == 0 ? Header + output.NewLine : "";
                    output.WriteLine(parsed.WantsJson() ? status.ToJson().ToLine() : header + LineOf(status));
                    output.Flush();
                    isFailing = false;
                }
                catch (ControllerException failure) when (lines > 0)
                {
                    if (!isFailing)
                    {
                        parsed.Warn($"{failure.Message} Still trying.");
                    }

                    isFailing = true;
                }
            }
            while (await timer.WaitForNextTickAsync(cancellation));
        }
        catch (Exception failure) when (failure is OperationCanceledException or IOException)
        {
            // Ctrl-C, or a reader that has seen enough, is how a watch ends.
        }
    }

    private static string LineOf(GetStatusResponse status)
    {
        string latency = status.HasLatencyP99Ms ? $"{status.LatencyP99Ms:0.0}" : "-";
        return $"{DateTime.Now:HH:mm:ss}  {status.Mode,-6} {status.State,-11} "
            + $"{$"{status.Reporting}/{status.Stations}",11} {status.Settled,10} "
            + $"{$"{status.ChannelsHeld}/{status.Demand}",13} {status.ChannelsConfirmed,9} "
            + $"{status.ChangesPerSecond,10:0.0} {latency,8} {status.RefusedReports,8} {status.DroppedReports,8} "
            + $"{status.Recovering,11}";
    }
}
