using System.Xml.Linq;
using IoTRan.Silo.Demo;
using IoTRan.Silo.Observability;
using IoTRan.WebConsole;
using IoTRan.WebConsole.Demo;
using IoTRan.WebConsole.Live;
using IoTRan.WebConsole.Shell;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;

namespace IoTRan.Silo.WebConsole;

/// <summary>
/// Serves the console, whose pages run in the silo and reach the networks only by the operators' service.
/// </summary>
internal static class ConsoleHosting
{
    // Nothing comes from another host, no inline script runs, and no other site may frame the controls. The components
    // and the charts set styles inline.
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        + "base-uri 'self'; form-action 'none'; frame-ancestors 'self'";

    public static void AddConsole(this WebApplicationBuilder builder)
    {
        builder.AddObservability();

        // A build that is not published finds the scripts where they lie, in the packages and the source.
        builder.WebHost.UseStaticWebAssets();
        builder.Services.AddWebConsole();
        builder.Services.AddSingleton<IOperatorCalls, LocalCalls>().AddSingleton<RunningDemo>();
        builder.Services.AddSingleton<IDemo>(
            services => DemoLink.OfThisProcess as IDemo ?? services.GetRequiredService<RunningDemo>());

        // A page does not outlast its silo, so the keys that sign it need not be written into the user's home folder.
        builder.Services.Configure<KeyManagementOptions>(
            keys => (keys.XmlRepository, keys.XmlEncryptor) = (new KeysInMemory(), new NullXmlEncryptor()));
    }

    public static void MapConsole(this WebApplication application)
    {
        application.MapMetrics();
        application.UseStaticFiles(new StaticFileOptions
        {
            OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache",
        });
        application.MapRazorComponents<App>()
            .AddInteractiveServerRenderMode(pages => pages.ContentSecurityFrameAncestorsPolicy = null)
            .DisableAntiforgery()
            .Add(page => page.RequestDelegate = WithPolicy(page.RequestDelegate!));

        // A page that is cut off loads afresh once this answers, which it must not do from a silo that is stopping.
        application.MapGet("/console/session", (HttpContext context, IOperatorCalls calls) =>
            application.Lifetime.ApplicationStopping.IsCancellationRequested
                ? Results.StatusCode(StatusCodes.Status503ServiceUnavailable)
                : Results.Json(
                    new Session(context.User.Identity?.Name, calls.MayChange(context.User)), DemoRoutes.Json));
        application.MapDemo();
    }

    private static RequestDelegate WithPolicy(RequestDelegate next) => context =>
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        return next(context);
    };

    private sealed record Session(string? User, bool CanChange);

    private sealed class KeysInMemory : IXmlRepository
    {
        private XElement[] _keys = [];

        public IReadOnlyCollection<XElement> GetAllElements() => _keys;

        public void StoreElement(XElement element, string friendlyName) => _keys = [.. _keys, element];
    }
}
