namespace IoTRan.Access;

/// <summary>The method cannot meet <see cref="AccessPlanOptions.Target"/> with as many channels as it takes.</summary>
public sealed class TargetNotMetException : Exception
{
    internal TargetNotMetException(AccessPlanOptions options, int channels)
        : base($"{options.MethodName} does not meet the target of {options.Target} with up to {channels} channels.")
    {
    }
}
