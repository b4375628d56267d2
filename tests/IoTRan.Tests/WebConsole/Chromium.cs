using Microsoft.Playwright;

namespace IoTRan.Tests.WebConsole;

/// <summary>The machine's own Chromium, headless. Nothing is downloaded.</summary>
internal sealed class Chromium(IPlaywright driver, IBrowser browser) : IAsyncDisposable
{
    /// <summary>What IOTRAN_CHROMIUM names, or the first on the path. Null if there is none.</summary>
    public static string? Program { get; } = Environment.GetEnvironmentVariable("IOTRAN_CHROMIUM") ?? (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public IBrowser Browser => browser;

    public static async Task<Chromium> StartAsync()
    {
        string program =
            Program ?? throw new InvalidOperationException("Install Chromium, or name it in IOTRAN_CHROMIUM.");
        IPlaywright driver = await Playwright.CreateAsync();
        return new Chromium(
            driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--disable-quic"] }));
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        driver.Dispose();
    }
}
