using System.Collections.Concurrent;
using System.Text;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using IoTRan.Tests.Support;
using Microsoft.Playwright;

namespace IoTRan.Tests.WebConsole;

/// <summary>
/// One tab on the console. Closing it fails the test if there was a script error, a dialog, or a request to another
/// host.
/// </summary>
internal sealed class ConsolePage(IPage page, Uri silo) : IAsyncDisposable
{
    // Plays a slow link, on which the user's clicks are all still on their way while the page shows what it did.
    private const string SlowLink = """
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (message) {
          window.held ? window.held.push(() => send.call(this, message)) : send.call(this, message);
        };
        """;

    // A cell that sticks out of the screen, or out of a box that scrolls sideways.
    private const string CutOff = """
        () => [...document.querySelectorAll("td, .mud-table-container, html")]
          .filter(
              each => each.getBoundingClientRect().right > innerWidth + 1 || each.scrollWidth > each.clientWidth + 1)
          .map(each => each.outerHTML.slice(0, 200))
        """;

    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public static async Task<ConsolePage> OpenAsync(Chromium chromium, Uri silo, string address, string? token = null)
    {
        IBrowserContext context = await chromium.Browser.NewContextAsync(new()
        {
            ViewportSize = new() { Width = 1280, Height = 800 },
            HttpCredentials = token is null ? null : new() { Username = "", Password = token },
            TimezoneId = "Asia/Tokyo",
        });
        context.SetDefaultTimeout((float)Patience.Limit.TotalMilliseconds);
        await context.AddInitScriptAsync(SlowLink);
        var tab = new ConsolePage(await context.NewPageAsync(), silo);
        tab.Watch();
        await tab.Page.GotoAsync($"{silo}{address}");
        await tab.Page.Locator("h1").WaitForAsync();
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await page.Context.CloseAsync();
        Assert.Empty(_faults);
    }

    /// <summary>As a link would, to an address such as "lab/map?channel=3".</summary>
    public async Task GoAsync(string route)
    {
        await page.EvaluateAsync("route => Blazor.navigateTo(`networks/${route}`)", route);
        string title = $"{string.Join(" · ", route.Split('?')[0].Split('/'))} · IoTRan";
        await UntilAsync("title => document.title === title", title);
    }

    /// <summary>Waits until the text is on the page.</summary>
    public Task SeeAsync(string text, string within = "body") => Showing(text, within).First.WaitForAsync();

    public Task SeeNoAsync(string text, string within = "body") =>
        Showing(text, within).First.WaitForAsync(new() { State = WaitForSelectorState.Detached });

    /// <summary>Waits until a script is true. Playwright's own wait needs eval, which the page forbids.</summary>
    public Task UntilAsync(string script, object? argument = null) => Patience.UntilAsync(
        async () =>
        {
            await Task.Delay(50);
            return await page.EvaluateAsync<bool?>(script, argument) == true;
        },
        script);

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public Task ClickAsync(string button) => Button(button).ClickAsync();

    /// <summary>Tabs to it from where the focus is, as someone with no pointer must, and presses Enter.</summary>
    public async Task PressByKeyboardAsync(ILocator control)
    {
        await control.ClickAsync(new() { Trial = true });
        for (int tabs = 0; !await control.EvaluateAsync<bool>("each => each === document.activeElement"); tabs++)
        {
            Assert.True(tabs < 100, "The keyboard does not reach it.");
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.PressAsync("Enter");
    }

    public async Task SubmitAsync(string action, params (string Label, string Value)[] inputs)
    {
        ILocator form = page.GetByRole(AriaRole.Form, new() { Name = action, Exact = true });
        await form.Locator("button.action[aria-busy=false]:not([data-sent])").WaitForAsync();
        foreach ((string label, string value) in inputs)
        {
            await form.GetByLabel(label, new() { Exact = true }).FillAsync(value);
        }

        await ClickAsync(action);
    }

    /// <summary>Through the browser's dialog.</summary>
    public async Task ChooseFileAsync(string path)
    {
        ILocator field = await FileFieldAsync();
        IFileChooser dialog = await page.RunAndWaitForFileChooserAsync(() => field.ClickAsync());
        await dialog.SetFilesAsync(path);
    }

    public async Task ChooseFileAsync(string name, byte[] content) => await (await FileFieldAsync())
        .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "application/octet-stream", Buffer = content });

    public Task ChooseFileAsync(string name, string text) => ChooseFileAsync(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Opens a list, by typing if there is text, and takes the option with this name.</summary>
    public async Task ChooseAsync(string label, string option, string? typed = null)
    {
        ILocator list = page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true });
        await (typed is null ? list.ClickAsync() : list.FillAsync(typed));
        await page.GetByRole(AriaRole.Option, new() { Name = option, Exact = true }).ClickAsync();
    }

    /// <summary>Until the result is disposed of, nothing that the user does reaches the silo.</summary>
    public async Task<IAsyncDisposable> HoldLinkAsync()
    {
        await page.EvaluateAsync("window.held = []");
        return new HeldLink(page);
    }

    /// <summary>Waits until every chart on the page has been drawn.</summary>
    public Task SeeChartsAsync() => UntilAsync(
        "[...document.querySelectorAll('.chart')].every(chart => chart.hidden || chart.querySelector('.trace'))");

    /// <summary>The page as it stands has no serious accessibility finding, and nothing is cut off.</summary>
    /// <param name="onlyRule">The one rule to check, for a page that has been checked in another theme.</param>
    public async Task AssertNoFindingsAsync(string? onlyRule = null)
    {
        AxeResult result = await page.RunAxe(new AxeRunOptions
        {
            ResultTypes = [ResultType.Violations],
            RunOnly = onlyRule is null ? null : new RunOnlyOptions { Type = "rule", Values = [onlyRule] },
        });
        string[] findings =
        [
            .. result.Violations.Where(finding => finding.Impact is "serious" or "critical")
                .Select(finding => $"{page.Url}: {finding.Id} at {finding.Nodes[0].Html}"),
            .. (await page.EvaluateAsync<string[]>(CutOff)).Select(part => $"{page.Url} cuts off {part}"),
        ];
        Assert.True(findings.Length == 0, string.Join('\n', findings));
    }

    // The page's only one, once it is listening.
    private async Task<ILocator> FileFieldAsync()
    {
        await UntilAsync("document.querySelector('input[type=file]')?._blazorInputFileNextFileId >= 0");
        return page.Locator("input[type=file]");
    }

    private ILocator Showing(string text, string within) => page.Locator($"{within}:visible", new() { HasText = text });

    private void Watch()
    {
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Dialog += (_, dialog) => _faults.Enqueue($"A dialog opened: {dialog.Message}");
        page.Console += (_, message) =>
        {
            // The browser itself logs each request that fails, which some tests ask for.
            bool isOfRequest = message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal)
                || message.Text.StartsWith("WebSocket", StringComparison.Ordinal);
            if (message.Type == "error" && !isOfRequest)
            {
                _faults.Enqueue(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.StartsWith(silo.ToString(), StringComparison.Ordinal))
            {
                _faults.Enqueue($"A request went to {request.Url}");
            }
        };
    }

    private sealed class HeldLink(IPage page) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() =>
            await page.EvaluateAsync(
                "() => { const held = window.held; window.held = null; held.forEach(send => send()); }");
    }
}
