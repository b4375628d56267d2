using Grpc.Core;
using IoTRan.Api;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Operators;

// What all the calls use: finding a network, waiting for a change, and saying what is wrong.
internal sealed partial class OperatorEndpoint
{
    // Long enough for radios that answer, so that a script's next command sees the change. Dead radios take longer.
    private static readonly TimeSpan WaitForChange = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(25);

    private static async Task<bool> WaitAsync(Func<Task<bool>> isDone, CancellationToken cancellation, TimeSpan? limit = null)
    {
        long start = TimeProvider.System.GetTimestamp();
        while (!await isDone())
        {
            if (TimeProvider.System.GetElapsedTime(start) > (limit ?? WaitForChange))
            {
                return false;
            }

            await Task.Delay(PollInterval, cancellation);
        }

        return true;
    }

    private static string WhoCalls(ServerCallContext context) => context.GetHttpContext().User.Identity?.Name ?? "anonymous";

    private static void Require(NetworkFault? fault)
    {
        if (fault is not null)
        {
            throw Invalid([fault.ToString()]);
        }
    }

    private static RpcException NoStation(string network, string station) =>
        new(new Status(StatusCode.NotFound, $"{network} has no station {UserText.Quote(station)}."));

    private static RpcException Cannot(string reason) => new(new Status(StatusCode.FailedPrecondition, reason));

    private static RpcException NotFound(string network) =>
        new(new Status(StatusCode.NotFound, NetworkNames.Missing(network)));

    // The message travels in a header, which clients cap at some kilobytes.
    private static RpcException Invalid(IReadOnlyList<string> faults)
    {
        const int LongestMessage = 4000;
        int length = 0;
        List<string> shown = [.. faults.TakeWhile((fault, index) => (length += fault.Length) < LongestMessage || index == 0)];
        if (shown.Count < faults.Count)
        {
            shown.Add($"{faults.Count - shown.Count} more faults. \"iotran network apply\" names them all.");
        }

        return new RpcException(new Status(StatusCode.InvalidArgument, string.Join('\n', shown)));
    }

    private ICoordinatorGrain CoordinatorOf(string network) =>
        NetworkNames.CouldExist(network) ? grains.GetGrain<ICoordinatorGrain>(network) : throw NotFound(network);

    private async Task<ICoordinatorGrain> ExistingAsync(string network)
    {
        ICoordinatorGrain coordinator = CoordinatorOf(network);
        return await coordinator.Exists() ? coordinator : throw NotFound(network);
    }

    private async Task<NetworkSpec> SpecOf(string network) => await CoordinatorOf(network).ReadSpec() ?? throw NotFound(network);

    private async Task<NetworkDirectory> DirectoryOf(string network) =>
        await CoordinatorOf(network).ReadDirectory(0) is { Settings: not null } directory ? directory : throw NotFound(network);

    private async Task<NetworkView> ViewOf(string network) => new(network, await DirectoryOf(network));
}
