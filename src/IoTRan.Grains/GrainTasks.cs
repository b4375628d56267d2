using System.Runtime.CompilerServices;

namespace IoTRan.Grains;

internal static class GrainTasks
{
    /// <summary>Waits for the task however it ends, and goes on in the grain's turn.</summary>
    public static ConfiguredTaskAwaitable Quietly(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
