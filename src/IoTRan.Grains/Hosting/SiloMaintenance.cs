using System.Collections.Concurrent;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Hosting;

/// <summary>
/// A silo's chores. Each has its own loop, so that a slow coordinator cannot hold up the confirmation of terms.
/// </summary>
internal sealed partial class SiloMaintenance(
    IGrainFactory grains, IControlStore store, StationRegistry registry, StationLocations locations, TimeProvider time,
    ILogger<SiloMaintenance> logger) : BackgroundService
{
    private const int RetryAfterMs = 30_000;

    private static readonly TimeSpan Often = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Seldom = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, long> _retryAtMs = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync("confirm terms in storage", ConfirmTermsAsync, Often, stoppingToken),
        RepeatAsync("post summaries", PostSummariesAsync, Often, stoppingToken),
        RepeatAsync("find the other silos' stations", locations.RefreshAsync, Seldom, stoppingToken),
        RepeatAsync("wake the coordinators", WakeCoordinatorsAsync, Seldom, stoppingToken));

    private async Task RepeatAsync(string chore, Func<Task> action, TimeSpan interval, CancellationToken stopping)
    {
        var fault = new RetriedFault(reason => LogChoreFailed(chore, reason));
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await action().WaitAsync(stopping);
                fault.Clear();
            }
            catch (Exception failure)
            {
                if (!stopping.IsCancellationRequested)
                {
                    fault.Note(failure);
                }
            }

            await Task.Delay(interval, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ConfirmTermsAsync()
    {
        StationRegistry.Entry[] entries = registry.Entries;
        string[] keys = Array.ConvertAll(entries, entry => entry.Key.ToString());
        long askedAtMs = time.MonotonicMs;
        IReadOnlyDictionary<string, long> terms = await store.ReadTermsAsync(keys);
        registry.StorageAnsweredAtMs = askedAtMs;
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index].NoteStoredTerm(terms.GetValueOrDefault(keys[index]), askedAtMs);
        }
    }

    private Task PostSummariesAsync()
    {
        // Not awaited, so that one slow coordinator delays no other network's. The next post mends a lost one.
        foreach (IGrouping<string, StationSummary> network in registry.SummariesByNetwork())
        {
            grains.GetGrain<ICoordinatorGrain>(network.Key).Post([.. network]).Ignore();
        }

        return Task.CompletedTask;
    }

    // A timer dies with its grain. Once awake, a coordinator wakes its stations, those with dead radios too.
    private async Task WakeCoordinatorsAsync()
    {
        IReadOnlyList<string> networks = await store.ListNetworksAsync();
        await Task.WhenAll(
            networks.Where(name => time.MonotonicMs >= _retryAtMs.GetValueOrDefault(name)).Select(WakeAsync));
    }

    private async Task WakeAsync(string network)
    {
        try
        {
            await grains.GetGrain<ICoordinatorGrain>(network).Post([]);
        }
        catch (InvalidDataException)
        {
            // Its record is in a newer format, and Orleans logs every try.
            _retryAtMs[network] = time.MonotonicMs + RetryAfterMs;
            throw;
        }
    }

    [LoggerMessage(Level = LogLevel.Warning, Message = "Could not {Chore}, and will keep trying: {Reason}")]
    private partial void LogChoreFailed(string chore, string reason);
}
