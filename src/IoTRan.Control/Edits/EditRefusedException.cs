namespace IoTRan.Control.Edits;

/// <summary>An operator's edit breaks a rule, so nothing is changed. The message is for the operator.</summary>
public sealed class EditRefusedException(string message) : Exception(message)
{
    /// <summary>The edit is well formed, and could be made if the network were in another state.</summary>
    public bool IsConflict { get; private init; }

    public static EditRefusedException Conflict(string message) => new(message) { IsConflict = true };
}
