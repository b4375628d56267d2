using System.Net.Sockets;
using IoTRan.Radio;
using IoTRan.Silo.Hosting;
using IoTRan.Silo.Storage;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Silo.Cluster;

/// <summary>Gets this silo on the roster before it takes any grain, then lets newcomers in and strikes the dead off.</summary>
internal sealed partial class RosterKeeper(
    RedisStore store, TermVouching vouching, ILocalSiloDetails self, IClusterMembershipService membership,
    SiloSettings settings, TimeProvider time, ILogger<RosterKeeper> logger)
    : ILifecycleParticipant<ISiloLifecycle>, IDisposable
{
    private const int ConnectAfterMs = 2000;
    private const int QuietWaitMs = 8000;

    private static readonly TimeSpan BetweenReads = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ResignLimit = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private Task _keeping = Task.CompletedTask;
    private long _joiningSinceMs;

    // By then it listens, so a refused connection means that it has ended. On the way down its grains have gone.
    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe<RosterKeeper>(ServiceLifecycleStage.AfterRuntimeGrainServices + 1, JoinAsync, ResignAsync);

    public void Dispose() => _stop.Dispose();

    private async Task JoinAsync(CancellationToken cancellation)
    {
        (store.Vouching, _joiningSinceMs) = (vouching, time.MonotonicMs);
        _keeping = Task.Run(KeepAsync, CancellationToken.None);
        long? announceAtMs = _joiningSinceMs + QuietWaitMs;
        while (!vouching.Use(witness => witness.IsMember) && !store.IsLost)
        {
            if (time.MonotonicMs >= announceAtMs)
            {
                announceAtMs = null;
                string[] members = vouching.Use(witness => witness.Roster.Members);
                LogWaiting(string.Join(", ", members), TermWitness.LongestOutageMs / 60_000);
            }

            await Task.Delay(BetweenReads / 10, time, cancellation);
        }
    }

    private async Task ResignAsync(CancellationToken cancellation)
    {
        await _stop.CancelAsync();

        async Task WriteAsync()
        {
            await _keeping;
            do
            {
                await vouching.ReadStoredAsync([]);
            }
            while (vouching.Use(witness => witness.IsMember ? witness.Resign() : null) is { } next
                && !await store.TryWriteRosterAsync(next));
        }

        // If this fails, the others strike it off.
        await WriteAsync().WaitAsync(ResignLimit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task KeepAsync()
    {
        while (!_stop.IsCancellationRequested)
        {
            // The silo's upkeep reports the faults of Redis.
            await UpdateAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(BetweenReads, time, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task UpdateAsync()
    {
        await vouching.ReadStoredAsync([]);
        (SiloRoster roster, bool isMember) = vouching.Use(witness => (witness.Roster, witness.IsMember));
        string[] others = [.. roster.Members.Except([vouching.Silo])];
        if (Array.Exists(others, other => StatusOf(other) == SiloStatus.None))
        {
            await membership.Refresh();
        }

        string[] evicted = Array.FindAll(others, other => StatusOf(other) is SiloStatus.Dead or SiloStatus.None);
        string[] ended = isMember ? [] : await EndedAmongAsync(others, roster);
        SiloRoster? next = vouching.Use(witness =>
            witness.Roster.Version == roster.Version ? witness.NextRoster(evicted, ended, time.MonotonicMs) : null);
        if (next is not null && await store.TryWriteRosterAsync(next))
        {
            await vouching.ReadStoredAsync([]);
        }
    }

    private SiloStatus StatusOf(string silo) =>
        membership.CurrentSnapshot.GetSiloStatus(SiloAddress.FromParsableString(silo));

    private async Task<string[]> EndedAmongAsync(string[] members, SiloRoster roster)
    {
        SiloAddress[] newer = [self.SiloAddress, .. roster.Applicants.Select(SiloAddress.FromParsableString)];

        // A member that runs lets it in sooner than this, and would log the connection as a failed sign-in.
        bool mayConnect = time.MonotonicMs - _joiningSinceMs >= ConnectAfterMs;
        async Task<bool> HasEndedAsync(SiloAddress member) => settings.AreOthersGone
            || Array.Exists(newer, each => each.IsSuccessorOf(member)) || (mayConnect && await IsRefusingAsync(member));

        bool[] hasEnded = await Task.WhenAll(members.Select(SiloAddress.FromParsableString).Select(HasEndedAsync));
        return [.. members.Where((_, index) => hasEnded[index])];
    }

    private static async Task<bool> IsRefusingAsync(SiloAddress member)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        using var limit = new CancellationTokenSource(ConnectLimit);
        try
        {
            await socket.ConnectAsync(member.Endpoint, limit.Token);
            return false;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Waiting for one of these silos to let this one in: {Silos}. They may be serving radios without Redis, so it "
        + "waits {Minutes} minutes at most. If none of them is running, start it with --others-gone.")]
    private partial void LogWaiting(string silos, int minutes);
}
