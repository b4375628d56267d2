using IoTRan.Control.Networks;
using IoTRan.Grains.Storage;
using Microsoft.Data.Sqlite;

namespace IoTRan.Silo.Storage;

/// <summary>The embedded store: one SQLite file in the data folder, which one silo has at a time.</summary>
internal sealed class SqliteStore : IControlStore, IDisposable
{
    // For more keys than this, one scan costs less than a look-up for each.
    private const int MostTermLookUps = 8;

    private readonly TaskCompletionSource<string> _loss = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly DataFolder _folder;
    private readonly SqliteConnection _connection;
    private readonly SqliteWorker _worker;
    private int _isDisposed;

    private SqliteStore(DataFolder folder)
    {
        _folder = folder;
        (_connection, History) = folder.Open();
        StoreId = _connection.Query("SELECT id FROM store", row => row.GetString(0))[0];
        _worker = new SqliteWorker(_connection);
    }

    public string StoreId { get; }

    public StoreHistory History { get; }

    public Task<string> Loss => _loss.Task;

    /// <exception cref="IOException">The folder cannot be used, and the message says why.</exception>
    public static SqliteStore Open(string path, TimeProvider? time = null)
    {
        DataFolder? folder = null;
        try
        {
            return new SqliteStore(folder = new DataFolder(path, time ?? TimeProvider.System));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SqliteException)
        {
            folder?.Dispose();
            throw new IOException(
                $"Cannot use the data folder {path}: {failure.Message} Name another with --data.", failure);
        }
    }

    /// <summary>Reads and writes that have not begun.</summary>
    public int Waiting => _worker.Waiting;

    public Task<long> TakeNextTermAsync(string writer) => _worker.RunAsync(connection => connection.Number(
        "INSERT INTO terms VALUES ($1, 1) ON CONFLICT DO UPDATE SET term = term + 1 RETURNING term", writer));

    public Task<bool> TryRaiseTermAsync(string writer, long term) => _worker.RunAsync(connection => connection.Execute(
        "INSERT INTO terms VALUES ($1, $2) ON CONFLICT DO UPDATE SET term = $2 WHERE term < $2", writer, term) > 0);

    public Task<IReadOnlyDictionary<string, long>> ReadTermsAsync(IReadOnlyCollection<string> writers) =>
        _worker.RunAsync<IReadOnlyDictionary<string, long>>(connection =>
        {
            if (writers.Count <= MostTermLookUps)
            {
                return writers.ToDictionary(writer => writer, writer => TermOf(connection, writer));
            }

            var all =
                connection.Query("SELECT * FROM terms", row => (row.GetString(0), row.GetInt64(1))).ToDictionary();
            return writers.ToDictionary(writer => writer, all.GetValueOrDefault);
        });

    public Task<IReadOnlyList<string>> ListNetworksAsync() => _worker.RunAsync<IReadOnlyList<string>>(connection =>
    {
        RequireFolder();
        return connection.Query(
            "SELECT name FROM networks WHERE (name, version) NOT IN (SELECT * FROM unlisted) ORDER BY name",
            row => row.GetString(0));
    });

    public Task<IReadOnlyList<string>> ListUnlistedNetworksAsync() => _worker.RunAsync<IReadOnlyList<string>>(
        connection => connection.Query(
            "SELECT name FROM networks JOIN unlisted USING (name, version) ORDER BY name", row => row.GetString(0)));

    public Task UnlistNetworkAsync(string name, long version) => _worker.RunAsync(connection => connection.Execute(
        "INSERT OR REPLACE INTO unlisted SELECT name, version FROM networks WHERE name = $1 AND version = $2",
        name,
        version));

    public Task<StoredNetwork?> ReadNetworkAsync(string name, long afterVersion) =>
        _worker.RunAsync(connection => connection.Query(
            "SELECT version, json FROM networks WHERE name = $1 AND version > $2",
            row => new StoredNetwork(row.GetInt64(0), row.GetString(1)),
            name,
            afterVersion).FirstOrDefault());

    public Task<bool> TryWriteNetworkAsync(
        string name, StoredNetwork network, IReadOnlyList<string>? archived = null, bool dropsPlans = false) =>
        _worker.RunAsync(connection =>
        {
            RequireFolder();
            if (VersionOf(connection, name) + 1 != network.Version)
            {
                return false;
            }

            connection.Execute(
                "INSERT OR REPLACE INTO networks VALUES ($1, $2, $3)", name, network.Version, network.Json);
            foreach (string entry in archived ?? [])
            {
                connection.Execute(
                    "INSERT INTO audit VALUES ($1, $2, $3)", name, CountArchived(connection, name), entry);
            }

            if (dropsPlans)
            {
                connection.Execute("DELETE FROM plans WHERE network = $1", name);
                connection.Execute("DELETE FROM journal WHERE network = $1", name);
            }

            return true;
        });

    public Task<long> CountArchivedAuditAsync(string network) =>
        _worker.RunAsync(connection => CountArchived(connection, network));

    public Task<IReadOnlyList<string>> ReadArchivedAuditAsync(string network, long first, int count) =>
        _worker.RunAsync<IReadOnlyList<string>>(connection => connection.Query(
            "SELECT json FROM audit WHERE network = $1 AND place >= $2 ORDER BY place LIMIT $3",
            row => row.GetString(0),
            network,
            first,
            count));

    public Task<bool> TryAppendJournalAsync(string network, long version, JournalBatch batch) =>
        _worker.RunAsync(connection =>
        {
            if (VersionOf(connection, network) != version)
            {
                return false;
            }

            string series = batch.Series.ApiName();
            connection.Execute(
                "DELETE FROM journal WHERE network = $1 AND series = $2 AND newest_unix_ms < $3",
                network,
                series,
                batch.KeepFromUnixMs);
            connection.Execute(
                "INSERT INTO journal VALUES ($1, $2, $3, $4)", network, series, batch.NewestUnixMs, batch.Json);
            return true;
        });

    public Task<IReadOnlyList<string>> ReadJournalAsync(string network, JournalSeries series) =>
        _worker.RunAsync<IReadOnlyList<string>>(connection => connection.Query(
            "SELECT json FROM journal WHERE network = $1 AND series = $2 ORDER BY newest_unix_ms",
            row => row.GetString(0),
            network,
            series.ApiName()));

    public Task<string?> ReadPlanAsync(string network, string name) => _worker.RunAsync(connection => connection
        .Query("SELECT json FROM plans WHERE network = $1 AND name = $2", row => row.GetString(0), network, name)
        .FirstOrDefault());

    public Task<bool> TryWritePlanAsync(string network, string name, string? json, WriterTerm term) =>
        _worker.RunAsync(connection =>
        {
            if (TermOf(connection, term.Writer) != term.Term)
            {
                return false;
            }

            _ = json is null
                ? connection.Execute("DELETE FROM plans WHERE network = $1 AND name = $2", network, name)
                : connection.Execute("INSERT OR REPLACE INTO plans VALUES ($1, $2, $3)", network, name, json);
            return true;
        });

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 1)
        {
            return;
        }

        _worker.Dispose();
        try
        {
            if (_folder.IsInPlace)
            {
                _folder.Stamp(_connection);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SqliteException)
        {
            // On a full disk the old stamp stays, as after a crash.
        }

        _connection.Dispose();
        _folder.Dispose();
    }

    private static long VersionOf(SqliteConnection connection, string network) =>
        connection.Number("SELECT version FROM networks WHERE name = $1", network);

    private static long TermOf(SqliteConnection connection, string writer) =>
        connection.Number("SELECT term FROM terms WHERE station = $1", writer);

    private static long CountArchived(SqliteConnection connection, string network) =>
        connection.Number("SELECT place + 1 FROM audit WHERE network = $1 ORDER BY place DESC LIMIT 1", network);

    // Writes to a file that has been deleted succeed, and are never seen again.
    private void RequireFolder()
    {
        if (!_folder.IsInPlace)
        {
            const string What = "The data folder was deleted or replaced while the silo ran.";
            _loss.TrySetResult(What);
            throw new IOException(What);
        }
    }
}
