namespace IoTRan.Grains.Hosting;

/// <summary>What is wrong with work that is tried again and again. It is logged when it begins, and not at every try.</summary>
/// <param name="log">Takes the reason.</param>
internal sealed class RetriedFault(Action<string> log)
{
    /// <summary>Null unless the last try failed.</summary>
    public string? Reason { get; private set; }

    public void Note(Exception failure)
    {
        if (Reason is null)
        {
            log(failure.Message);
        }

        Reason = failure.Message;
    }

    public void Clear() => Reason = null;
}
