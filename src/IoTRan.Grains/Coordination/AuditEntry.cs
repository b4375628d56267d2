namespace IoTRan.Grains.Coordination;

/// <summary>Who changed what. It is stored in one write with the change, so neither exists without the other.</summary>
internal sealed record AuditEntry(long AtUnixMs, string Who, string What);

/// <summary>What comes with an operator's change.</summary>
/// <param name="Who">The name of the credential.</param>
/// <param name="What">The change, in words.</param>
/// <param name="OverEdition">It is made only if the network is still at this edition: 0 if there is none.</param>
public sealed record ChangeNote(string Who, string What, long? OverEdition = null)
{
    /// <summary>For the audit trail. A change in many parts has an entry for each.</summary>
    public string[] Entries { get; init; } = [What];
}
