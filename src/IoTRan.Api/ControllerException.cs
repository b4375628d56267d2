namespace IoTRan.Api;

/// <summary>The work could not be done, although the input was fine. The message is for the user.</summary>
public sealed class ControllerException : Exception
{
    public ControllerException(string message)
        : base(message)
    {
    }

    /// <summary>The silo has refused the caller, or is not trusted, so waiting will not help.</summary>
    public bool IsLockOut { get; internal init; }

    /// <summary>No silo answered, so another try may work.</summary>
    public bool IsSilence { get; internal init; }
}
