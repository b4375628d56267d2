using IoTRan.Api.V1;

namespace IoTRan.Api;

/// <summary>A long preview comes in pages, all against one version.</summary>
public static class ApplyPages
{
    /// <summary>Makes the call, and for a dry run goes on until the answer has every change.</summary>
    public static async Task<ApplyNetworkResponse> ReadAllAsync(
        ApplyNetworkRequest request, Func<ApplyNetworkRequest, Task<ApplyNetworkResponse>> ask)
    {
        ApplyNetworkResponse outcome = await ask(request);
        while (request.DryRun && outcome.MoreChanges > 0)
        {
            ApplyNetworkResponse next =
                await ask(new(request) { IfVersion = outcome.Version, SkipChanges = (uint)outcome.Changes.Count });
            outcome.Changes.AddRange(next.Changes);
            outcome.MoreChanges = next.MoreChanges;
        }

        return outcome;
    }
}
