using System.Text.Json;
using IoTRan.Api.V1;
using IoTRan.Grains.Storage;

namespace IoTRan.Grains.Coordination;

/// <summary>All of a network's changes: the latest are in its record, and the rest in the store's archive.</summary>
internal static class AuditTrail
{
    public const int PageEntries = 2000;

    private static readonly AuditEntry Damaged = new(0, "unknown", "this entry is damaged");

    public static string ToJson(AuditEntry entry) => JsonSerializer.Serialize(entry, GrainJson.Options);

    /// <summary>
    /// The entries before that place, or with null the latest. No write to the record may come between.
    /// </summary>
    public static async Task<ListAuditTrailResponse> ReadAsync(
        IControlStore store, string network, AuditEntry[] latest, long? before)
    {
        long archivedCount = await store.CountArchivedAuditAsync(network);
        long end = Math.Min(before ?? long.MaxValue, archivedCount + latest.Length);
        long first = Math.Max(0, end - PageEntries);
        int fromArchive = (int)Math.Max(0, Math.Min(end, archivedCount) - first);
        IReadOnlyList<string> archived = await store.ReadArchivedAuditAsync(network, first, fromArchive);
        int skipped = (int)Math.Max(0, first - archivedCount);
        int fromRecord = (int)(end - first) - fromArchive;
        IEnumerable<AuditedChange> changes = archived.Select(Parse)
            .Concat(latest.Skip(skipped).Take(fromRecord))
            .Select(entry => new AuditedChange { UnixMs = entry.AtUnixMs, Who = entry.Who, What = entry.What });
        return new ListAuditTrailResponse { Changes = { changes }, EarlierChanges = (ulong)first };
    }

    private static AuditEntry Parse(string json)
    {
        try
        {
            var entry = JsonSerializer.Deserialize<AuditEntry>(json, GrainJson.Options);
            return entry is { Who: not null, What: not null } ? entry : Damaged;
        }
        catch (JsonException)
        {
            return Damaged;
        }
    }
}
