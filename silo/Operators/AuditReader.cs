using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Silo.Operators;

/// <summary>Reads a network's audit trail, a deleted one's too, from the latest change back.</summary>
/// <param name="call">Names the network.</param>
/// <param name="text">Only the changes with this in who or what count.</param>
internal sealed class AuditReader(OperatorCall call, string text)
{
    private const int MostOnAPage = 2000;

    /// <param name="before">A place in the trail, or null for its end.</param>
    public async Task<ListAuditTrailResponse> ReadPageAsync(long? before)
    {
        List<(long Place, AuditedChange Change)> found =
            await ReadBackAsync(before).Take(MostOnAPage).ToListAsync(call.Cancellation);
        (long Place, AuditedChange Change)[] page = [.. found.OnOnePage(each => each.Change.CalculateSize())];
        bool isAll = page.Length == found.Count && found.Count < MostOnAPage;
        return new ListAuditTrailResponse
        {
            Changes = { page.Select(each => each.Change).Reverse() },
            EarlierChanges = isAll ? 0 : (ulong)page[^1].Place,
        };
    }

    /// <summary>It asks for a part at a time, as no change to the network can be stored during a read.</summary>
    public async IAsyncEnumerable<(long Place, AuditedChange Change)> ReadBackAsync(long? before = null)
    {
        do
        {
            call.Cancellation.ThrowIfCancellationRequested();
            ListAuditTrailResponse part = await call.Editor.ReadAudit(before) ?? throw call.NotFound();
            before = (long)part.EarlierChanges;
            foreach ((int index, AuditedChange change) in part.Changes.Index().Where(each => Has(each.Item)).Reverse())
            {
                yield return (before.Value + index, change);
            }
        }
        while (before > 0);
    }

    private bool Has(AuditedChange change) => change.Who.Contains(text.Trim(), StringComparison.OrdinalIgnoreCase)
        || change.What.Contains(text.Trim(), StringComparison.OrdinalIgnoreCase);
}
