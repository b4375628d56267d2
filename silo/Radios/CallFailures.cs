namespace IoTRan.Silo.Radios;

internal static class CallFailures
{
    /// <summary>Whether a stream's call to a grain may work if it is made again with the same reports.</summary>
    public static bool IsWorthRetrying(this Exception failure) =>
        failure is OrleansException or TimeoutException or IOException or OperationCanceledException;
}
