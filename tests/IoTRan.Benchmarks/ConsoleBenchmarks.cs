using System.Diagnostics;
using System.Net.Http.Json;
using IoTRan.Tests.Support;
using IoTRan.Tests.WebConsole;
using Microsoft.Playwright;

namespace IoTRan.Benchmarks;

/// <summary>
/// What watching costs and how fast orders act, with the silo, the radios and the browser all on this machine.
/// </summary>
internal static class ConsoleBenchmarks
{
    private const int WindowSeconds = 5;
    private const float LoadLimitMs = 120_000;

    // Zooms and pans a little in every frame for three seconds.
    private const string Gesture = """
        async () => {
          const [canvas, start] = [document.querySelector("canvas.map"), performance.now()];
          let frames = 0;
          for (; performance.now() - start < 3000; frames++) {
            canvas.dispatchEvent(
                new WheelEvent("wheel", { deltaY: frames % 40 < 20 ? -20 : 20, clientX: 400, clientY: 400 }));
            canvas.dispatchEvent(new KeyboardEvent("keydown", { key: frames % 8 < 4 ? "ArrowLeft" : "ArrowRight" }));
            await new Promise(requestAnimationFrame);
          }
          return 1000 * frames / (performance.now() - start);
        }
        """;

    private static readonly string[] Views = ["overview", "map", "station", "overview", "map", "events"];

    /// <summary>The emulator sends as fast as it can, and windows with and without a console alternate.</summary>
    public static async IAsyncEnumerable<Figure> CostAsync()
    {
        await using Chromium chromium = await Chromium.StartAsync();
        using var load = new EmulatedLoad();
        await load.StartAsync(8, "--round-ms", "1");
        (List<LoadRates> closed, List<LoadRates> open) = await AlternateAsync(chromium, load, viewers: 1);
        static double Rounds(List<LoadRates> windows) => windows.Average(rates => rates.Rounds);

        yield return new Figure("500 stations at full speed, with a console open", Rounds(open), "rounds/s")
            .Against("no console", Rounds(closed));
        yield return new(
            "throughput lost, to the browser too", 100 * (1 - (Rounds(open) / Rounds(closed))), "%", AtMost: 5);
        yield return new("the silo's processor time per round grows by", Growth(closed, open), "%", AtMost: 5);
    }

    /// <summary>At the usual ten rounds a second, which leaves the browser a core.</summary>
    public static async IAsyncEnumerable<Figure> ViewersAsync()
    {
        await using Chromium chromium = await Chromium.StartAsync();
        using var load = new EmulatedLoad();
        await load.StartAsync(20);
        foreach (int viewers in new[] { 1, 10 })
        {
            (List<LoadRates> closed, List<LoadRates> open) = await AlternateAsync(chromium, load, viewers);
            yield return new Figure(
                $"the silo of 500 stations, with {viewers} watching", open.Average(each => each.Cores), "cores")
                .Against("nobody", closed.Average(each => each.Cores));
            yield return new(
                "its processor time per round grows by", Growth(closed, open), "%", AtMost: viewers == 1 ? 5 : 10);
        }
    }

    public static async IAsyncEnumerable<Figure> MapAsync()
    {
        await using Chromium chromium = await Chromium.StartAsync();
        IPage page = await chromium.Browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 } });
        using var load = new EmulatedLoad();
        await load.StartAsync(
            15, "--scenario", "grid", "--stations", "5000", "--round-ms", "1000", "--toggle-rounds", "0");
        await page.GotoAsync($"{load.Address}networks/emulated/map");
        await page.WaitForSelectorAsync(".legend > span");
        yield return new(
            "panning and zooming 5,000 live stations", await page.EvaluateAsync<double>(Gesture), "frames/s", AtLeast: 30);
    }

    /// <summary>
    /// From sending the request until the last radio that had the channel has written a decision without it.
    /// </summary>
    public static async IAsyncEnumerable<Figure> BlockAsync()
    {
        const int Stations = 500;
        const int Trials = 10;
        using var silo = new SiloProcess();
        await silo.StartAsync();
        IEnumerable<string> stations = Enumerable.Range(0, Stations)
            .Select(each => $$"""{"id": "{{each}}", "x": {{200 * (each % 25)}}, "y": {{200 * (each / 25)}}, "demand": 2}""");
        await silo.ApplyAsync($$"""
            {"name": "city", "spectrum": {"start_hz": 5e9, "channel_hz": 2e7, "channels": {{Trials + 1}}},
             "stations": [{{string.Join(',', stations)}}]}
            """);
        using var feed = new LiveFeed(silo, "city");
        Enumerable.Range(0, Stations).ToList()
            .ForEach(each => feed.Measure($"{each}", [.. Enumerable.Repeat(-90.0, Trials + 1)]));
        await Task.Delay(TimeSpan.FromSeconds(8));

        List<double> tookMs = [];
        for (int channel = 0; channel < Trials; channel++)
        {
            while (!(bool)(await silo.GetAsync("/v1/networks/city/status"))["converged"]!)
            {
                await Task.Delay(200);
            }

            int holders = feed.Decisions.GroupBy(line => (string?)line["station"])
                .Count(lines => lines.Last()["channels"].Numbers().Contains(channel));
            (int known, string cause, long start) =
                (feed.Program.Lines.Count, $"channel {channel} blocked", Stopwatch.GetTimestamp());
            Task blocking = silo.Http.PostAsJsonAsync("/v1/networks/city/controls", new { block = new { channel } });
            while (feed.Program.Lines.Skip(known).Count(line => line.Contains(cause)) < holders
                && Stopwatch.GetElapsedTime(start).TotalSeconds < 5)
            {
                await Task.Delay(5);
            }

            tookMs.Add(holders > 0 ? Stopwatch.GetElapsedTime(start).TotalMilliseconds : double.PositiveInfinity);
            await blocking;
            await Task.Delay(500);
        }

        yield return new("the first block since the silo started", Math.Round(tookMs[0]), "ms");
        yield return new(
            "a block at 500 stations is in force, median", Math.Round(tookMs.Order().ElementAt(Trials / 2)), "ms");
        yield return new($"the slowest of {Trials}", Math.Round(tookMs.Max()), "ms", AtMost: 1000);
    }

    private static double Growth(List<LoadRates> closed, List<LoadRates> open)
    {
        static double CpuPerRound(List<LoadRates> windows) =>
            windows.Sum(each => each.Cores) / windows.Sum(each => each.Rounds);

        return 100 * ((CpuPerRound(open) / CpuPerRound(closed)) - 1);
    }

    /// <summary>A window with each view open, between windows with none.</summary>
    private static async Task<(List<LoadRates> Closed, List<LoadRates> Open)> AlternateAsync(
        Chromium chromium, EmulatedLoad load, int viewers)
    {
        await using IBrowserContext browser = await chromium.Browser.NewContextAsync();
        IPage[] pages = await Task.WhenAll(Enumerable.Range(0, viewers).Select(_ => browser.NewPageAsync()));
        async Task ShowAsync(string? view)
        {
            await Task.WhenAll(pages.Select(async page =>
            {
                await page.GotoAsync(view is null ? "about:blank" : $"{load.Address}networks/emulated/{view}");
                await page.Locator(view is null ? "html" : ".legend > span, .trace, td").First
                    .WaitForAsync(new() { State = WaitForSelectorState.Attached, Timeout = LoadLimitMs });
            }));
            await Task.Delay(TimeSpan.FromSeconds(2));
        }

        // The silo compiles each view at its first use, which a console that stays open pays for only once.
        foreach (string view in Views.Distinct())
        {
            await ShowAsync(view);
        }

        await ShowAsync(null);
        (List<LoadRates> closed, List<LoadRates> open) = ([await load.WatchAsync(WindowSeconds)], []);
        foreach (string view in Views)
        {
            await ShowAsync(view);
            open.Add(await load.WatchAsync(WindowSeconds));
            await ShowAsync(null);
            closed.Add(await load.WatchAsync(WindowSeconds));
        }

        return (closed, open);
    }
}
