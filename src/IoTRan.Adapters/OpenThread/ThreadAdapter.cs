using System.Collections.Concurrent;
using IoTRan.Adapters.Hosting;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Adapters.OpenThread;

/// <summary>
/// Where a border router's REST API is, and the station's id if that is not to be its network's name.
/// </summary>
public sealed record BorderRouterAddress(Uri Url, string? Station)
{
    /// <summary>Reads "URL" or "ID=URL".</summary>
    /// <exception cref="BadInputException">It is neither, or the network's key would travel in the clear.</exception>
    public static BorderRouterAddress Parse(string text, bool isNetworkTrusted)
    {
        bool hasId = text.Contains('=') && text.IndexOf('=') < text.IndexOf("://", StringComparison.Ordinal);
        string[] parts = hasId ? text.Split('=', 2) : [text];
        if (!Uri.TryCreate($"{parts[^1].TrimEnd('/')}/", UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "http" or "https", UserInfo: "", Query: "" }
            || (hasId && !StationValidator.IsUsableId(parts[0])))
        {
            throw new BadInputException(
                "That is not a border router's address. Write it like http://localhost:8081, perhaps after ID=.");
        }

        return url.Scheme == Uri.UriSchemeHttps || url.IsLoopback || isNetworkTrusted
            ? new BorderRouterAddress(url, hasId ? parts[0] : null)
            : throw new BadInputException(
                $"{url}: the Thread key would cross the network in the clear, so nothing was sent. Run this on "
                + "the border router, use https, or give --trusted-network if nobody else can listen there.");
    }
}

/// <summary>Makes a station of each border router's Thread network, once it answers.</summary>
/// <param name="addresses">The border routers'.</param>
/// <param name="delay">How long before a move the mesh is told of it.</param>
/// <param name="log">For the user.</param>
public sealed class ThreadAdapter(
    IReadOnlyList<BorderRouterAddress> addresses, TimeSpan delay, Action<string> log) : IAdapter
{
    /// <summary>OpenThread's own default, which gives sleeping devices the time to hear of a move.</summary>
    public const double UsualDelaySeconds = 300;

    private const int LargestAnswerBytes = 1 << 20;

    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, IRealNetwork> _networks = [];
    private readonly ConcurrentDictionary<string, string> _stationOfPan = [];

    public IReadOnlyList<IRealNetwork> Networks => [.. _networks.Values];

    public bool IsConnected => true;

    public async Task RunAsync(CancellationToken cancellation)
    {
        // A proxy or a redirection would take a dataset to somebody else.
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            Timeout = AnswerLimit,
            MaxResponseContentBufferSize = LargestAnswerBytes,
        };
        IEnumerable<Task> searches =
            addresses.Select(address => FindAsync(address, new(http, address.Url), cancellation));
        await foreach (Task search in Task.WhenEach(searches))
        {
            await search;
        }

        await Task.Delay(Timeout.InfiniteTimeSpan, cancellation);
    }

    private async Task FindAsync(BorderRouterAddress address, BorderRouter router, CancellationToken cancellation)
    {
        for (string? announced = null; ; await Task.Delay(RetryPause, cancellation))
        {
            try
            {
                await AddAsync(address, router, cancellation);
                return;
            }
            catch (NotReadyException failure)
            {
                if (failure.Message != announced)
                {
                    log($"{address.Url}: {announced = failure.Message}. Still trying.");
                }
            }
        }
    }

    private async Task AddAsync(BorderRouterAddress address, BorderRouter router, CancellationToken cancellation)
    {
        // One that has no network yet gives a name all the same.
        _ = await router.ReadDatasetAsync("active", cancellation)
            ?? throw new NotReadyException("the border router has no active dataset");
        string? pan = (await router.ReadAsync("ext-panid", cancellation)).Text();
        string? station = address.Station ?? (await router.ReadAsync("network-name", cancellation)).Text();
        if (pan is null || station is null || !StationValidator.IsUsableId(station))
        {
            throw new NotReadyException("the border router does not name its network");
        }

        if (!_stationOfPan.TryAdd(pan, station))
        {
            string first = UserText.Quote(_stationOfPan[pan]);
            log($"{address.Url} is left out, as it is in the same Thread network as {first}.");
        }
        else if (!_networks.TryAdd(station, new ThreadNetwork(station, router, delay)))
        {
            // Which of them got the name would differ from one start to the next, and a move could go to the wrong one.
            throw new BadInputException(
                $"Two Thread networks are called {UserText.Quote(station)}. Give each an id of its own, as in ID=URL.");
        }
    }
}
