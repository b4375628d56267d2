using System.Text.Json;
using IoTRan.Silo.Demo;
using IoTRan.Silo.Observability;
using Microsoft.AspNetCore.StaticFiles;

namespace IoTRan.Silo.WebConsole;

/// <summary>Serves the console. Its pages are inside the program, and change things only through the REST routes.</summary>
internal static class ConsoleHosting
{
    // Nothing comes from another host, no inline script runs, and no other site may frame the controls.
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static JsonSerializerOptions Json { get; } = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static void AddConsole(this WebApplicationBuilder builder)
    {
        builder.AddObservability();
        builder.Services.AddSingleton<RunningDemo>();
    }

    public static void MapConsole(this WebApplication application)
    {
        application.MapMetrics();
        application.MapGet("/", (HttpResponse response) => Page("index.html", response));
        application.MapGet("/console/{name}", Page);
        application.MapGet("/console/session", (HttpContext context, RunningDemo demo) =>
        {
            var session =
                new Session(context.User.Identity?.Name ?? "anonymous", !context.User.IsInRole("viewer"), demo.Networks);
            return Results.Json(session, Json);
        });
        if (DemoLink.OfThisProcess is { } link)
        {
            application.Map("/v1/demo/{**route}", link.ForwardAsync);
        }
        else
        {
            application.MapDemo();
        }
    }

    private static IResult Page(string name, HttpResponse response)
    {
        if (!ContentTypes.TryGetContentType(name, out string? type)
            || typeof(ConsoleHosting).Assembly.GetManifestResourceStream($"pages/{name}") is not { } content)
        {
            return Results.NotFound();
        }

        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        return Results.Stream(content, $"{type}; charset=utf-8");
    }

    private sealed record Session(string User, bool CanChange, string[] DemoNetworks);
}
