namespace IoTRan.Api;

/// <summary>One thing wrong with a network.</summary>
/// <param name="Path">The field, such as "stations[3].x".</param>
/// <param name="Problem">What is wrong, and what to do.</param>
/// <param name="OwnerId">The station or aggregator that the field belongs to, if it has a usable id.</param>
/// <param name="OwnerKind">Which of the two.</param>
public sealed record NetworkFault(string Path, string Problem, string? OwnerId = null, string OwnerKind = "station")
{
    public override string ToString() =>
        OwnerId is null ? $"{Path}: {Problem}" : $"{Path} ({OwnerKind} {UserText.Quote(OwnerId)}): {Problem}";
}
