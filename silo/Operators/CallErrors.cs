using Grpc.Core;
using IoTRan.Api;

namespace IoTRan.Silo.Operators;

/// <summary>Tells a caller what is wrong with its call.</summary>
internal static class CallErrors
{
    // The message travels in a header, which clients cap at some kilobytes.
    private const int LongestMessage = 4000;

    public static void Require(NetworkFault? fault)
    {
        if (fault is not null)
        {
            throw Invalid(fault.ToString());
        }
    }

    public static RpcException Cannot(string reason) => new(new Status(StatusCode.FailedPrecondition, reason));

    public static RpcException Invalid(params IReadOnlyList<string> faults)
    {
        int length = 0;
        List<string> shown =
            [.. faults.TakeWhile((fault, index) => (length += fault.Length) < LongestMessage || index == 0)];
        if (shown.Count < faults.Count)
        {
            shown.Add($"{faults.Count - shown.Count} more faults. \"iotran network apply\" names them all.");
        }

        return new RpcException(new Status(StatusCode.InvalidArgument, string.Join('\n', shown)));
    }
}
