using Grpc.Core;

namespace IoTRan.WebConsole.Live;

/// <summary>What is common to the calls of the operators' service.</summary>
public static class Calls
{
    private static readonly string[] Readings =
        Array.ConvertAll(["Get", "List", "Explain"], verb => $"/{OperatorService.Descriptor.FullName}/{verb}");

    /// <summary>Whether the method with this path changes nothing.</summary>
    public static bool IsReading(string path) =>
        Array.Exists(Readings, start => path.StartsWith(start, StringComparison.Ordinal));

    public static AsyncUnaryCall<T> AsCall<T>(this Task<T> response) =>
        new(response, Task.FromResult(Metadata.Empty), () => Status.DefaultSuccess, () => Metadata.Empty, () => { });

    /// <summary>The silo answered, and said no. After any other failure, asking again may help.</summary>
    public static bool IsRefusal(this RpcException failure) =>
        failure.StatusCode is not (StatusCode.Unavailable or StatusCode.Internal);

    /// <summary>For a reading that may rightly be refused, such as the map of a channel that nobody measures.</summary>
    public static async Task<T?> OrNullAsync<T>(this AsyncUnaryCall<T> call)
        where T : class
    {
        try
        {
            return await call;
        }
        catch (RpcException failure) when (failure.IsRefusal())
        {
            return null;
        }
    }

    public static RpcException Refusal(string reason) => new(new Status(StatusCode.NotFound, reason));
}
