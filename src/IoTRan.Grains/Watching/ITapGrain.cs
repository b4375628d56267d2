using IoTRan.Api.V1;

namespace IoTRan.Grains.Watching;

/// <summary>Gathers a network's reports from every silo while somebody is recording. Keyed by its name.</summary>
public interface ITapGrain : IGrainWithStringKey
{
    /// <summary>
    /// Takes a silo's reports, and its count of those that it lost. Returns null while nobody is recording, and
    /// otherwise a value that changes when a recorder joins.
    /// </summary>
    [ResponseTimeout("00:00:05")]
    Task<Guid?> Offer(ListReportsResponse batch);

    /// <summary>
    /// What has come since the cursor, or null if it is no cursor. With an empty one, recording starts now. It stops
    /// soon after the last call.
    /// </summary>
    Task<ListReportsResponse?> Read(string cursor);

    /// <summary>Ends the activation, as its network has been deleted.</summary>
    Task Retire();
}
