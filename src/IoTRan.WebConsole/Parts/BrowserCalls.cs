using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Parts;

internal static class BrowserCalls
{
    /// <summary>Does not wait for the page, which may have gone. Calls arrive in their order.</summary>
    public static void Send(this IJSRuntime browser, string function, params object?[] arguments) =>
        _ = browser.InvokeVoidAsync(function, arguments).AsTask();
}
