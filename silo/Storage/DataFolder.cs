using IoTRan.Grains.Storage;
using IoTRan.Radio;
using Microsoft.Data.Sqlite;

namespace IoTRan.Silo.Storage;

/// <summary>
/// Opens the database of a data folder, and finds out whether it is the one that was last used there. A restored
/// database cannot show that by itself, so it names a stamp: a small file beside it that is made anew at every start
/// and stop.
/// </summary>
internal sealed class DataFolder : IDisposable
{
    private const long SchemaVersion = 1;

    private const string Schema = """
        BEGIN;
        CREATE TABLE IF NOT EXISTS store (id TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS terms (station TEXT PRIMARY KEY, term INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE IF NOT EXISTS networks (name TEXT PRIMARY KEY, version INTEGER NOT NULL, json TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS plans (network TEXT, name TEXT, json TEXT NOT NULL, PRIMARY KEY (network, name));
        CREATE TABLE IF NOT EXISTS unlisted (name TEXT PRIMARY KEY, version INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE IF NOT EXISTS audit (
            network TEXT, place INTEGER, json TEXT NOT NULL, PRIMARY KEY (network, place)) WITHOUT ROWID;
        CREATE TABLE IF NOT EXISTS journal (network TEXT, series TEXT, newest_unix_ms INTEGER, json TEXT NOT NULL);
        CREATE INDEX IF NOT EXISTS journal_by_time ON journal (network, series, newest_unix_ms);
        CREATE TABLE IF NOT EXISTS history (stamp TEXT, doubted_unix_ms INTEGER, notice_unix_ms INTEGER, notice TEXT);
        INSERT INTO store SELECT lower(hex(randomblob(8))) WHERE NOT EXISTS (SELECT 1 FROM store);
        INSERT INTO history (stamp) SELECT NULL WHERE NOT EXISTS (SELECT 1 FROM history);
        PRAGMA user_version = 1;
        COMMIT;
        """;

    private const string Remedy = "Restore the folder from a backup, or delete iotran.db to start with no networks.";

    private readonly string _databasePath;
    private readonly string _stampPath;
    private readonly FileStream _lock;
    private readonly TimeProvider _time;
    private string? _stampText;

    /// <exception cref="IOException">Another silo has it.</exception>
    public DataFolder(string folder, TimeProvider time)
    {
        _time = time;
        _databasePath = Path.Combine(folder, "iotran.db");
        _stampPath = Path.Combine(folder, "iotran.stamp");
        Directory.CreateDirectory(folder);
        string lockPath = Path.Combine(folder, "iotran.lock");
        try
        {
            _lock = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(lockPath))
        {
            throw new IOException("Another silo is using it.");
        }
    }

    /// <summary>False once the open database has been deleted, or the folder replaced.</summary>
    public bool IsInPlace => File.Exists(_databasePath) && ReadStampText() == _stampText;

    /// <exception cref="IOException">The database is damaged or too new. It is left as it is.</exception>
    public (SqliteConnection Connection, StoreHistory History) Open()
    {
        bool isNew = !File.Exists(_databasePath);
        if (isNew)
        {
            Create();
        }
        else if (new FileInfo(_databasePath).Length == 0)
        {
            // SQLite would take it for a new database, and delete the log beside it.
            throw new IOException($"Its iotran.db is empty, so it has been cut short. {Remedy}");
        }

        SqliteConnection connection = Connect(_databasePath);
        try
        {
            Check(connection);
            connection.Execute($"PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; {Schema}");
            NoteDoubts(connection, isNew);
            Stamp(connection);
            return (connection, ReadHistory(connection));
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>From now on, every earlier copy of the database is known for one.</summary>
    public void Stamp(SqliteConnection connection)
    {
        string draft = $"{_stampPath}.new";
        string text = Guid.NewGuid().ToString("N");
        File.Delete(draft);
        using (var file = new FileStream(draft, FileMode.CreateNew))
        {
            file.Write(System.Text.Encoding.ASCII.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        connection.Execute("UPDATE history SET stamp = $1", $"{text} {FileIdentity.Of(draft)}");
        File.Move(draft, _stampPath, overwrite: true);
        _stampText = text;
    }

    public void Dispose() => _lock.Dispose();

    private static SqliteConnection Connect(string path)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return connection;
    }

    private static void Check(SqliteConnection connection)
    {
        const int Corrupt = 11;
        try
        {
            long version = connection.Number("PRAGMA user_version");
            if (version > SchemaVersion)
            {
                throw new IOException("It was written by a newer IoTRan.");
            }

            if (version == 0 || connection.Query("PRAGMA quick_check(1)", row => row.GetString(0)) is not ["ok"])
            {
                throw new IOException($"Its iotran.db is damaged, or is not IoTRan's. {Remedy}");
            }
        }
        catch (SqliteException failure) when (failure.SqliteErrorCode == Corrupt)
        {
            throw new IOException($"Its iotran.db is damaged. {Remedy}");
        }
    }

    private StoreHistory ReadHistory(SqliteConnection connection) => connection.Query(
        "SELECT doubted_unix_ms, notice_unix_ms, notice FROM history",
        row => StoreHistory.Of(
            _time.UnixMs,
            row.IsDBNull(0) ? null : row.GetInt64(0),
            row.IsDBNull(1) ? null : new StoreNotice(row.GetInt64(1), row.GetString(2))))[0];

    // Under another name, so that a crash cannot leave an empty database.
    private void Create()
    {
        string draft = $"{_databasePath}.new";
        File.Delete(draft);
        using (SqliteConnection connection = Connect(draft))
        {
            connection.Execute(Schema);
        }

        // The log of a database that is gone must not be played into this one.
        if (File.Exists($"{_databasePath}-wal"))
        {
            File.Move($"{_databasePath}-wal", $"{_databasePath}-wal.lost", overwrite: true);
        }

        File.Delete($"{_databasePath}-shm");
        File.Move(draft, _databasePath);
    }

    private void NoteDoubts(SqliteConnection connection, bool isNew)
    {
        string? named =
            connection.Query("SELECT stamp FROM history", row => row.IsDBNull(0) ? null : row.GetString(0))[0];
        string? found = ReadStampText() is { } text ? $"{text} {FileIdentity.Of(_stampPath)}" : null;
        if (named != found)
        {
            string notice = isNew
                ? "The data folder had lost its database, so the store is new. Apply the networks again."
                : "The data folder was restored or copied. Changes made after the copy are not in it.";
            connection.Execute(
                "UPDATE history SET doubted_unix_ms = $1, notice_unix_ms = $1, notice = $2", _time.UnixMs, notice);
        }
        else if (named is null && !isNew)
        {
            // It is from before there were stamps, so nothing vouches for it.
            connection.Execute("UPDATE history SET doubted_unix_ms = $1", _time.UnixMs);
        }
    }

    private string? ReadStampText()
    {
        try
        {
            return File.ReadAllText(_stampPath);
        }
        catch (IOException failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }
}
