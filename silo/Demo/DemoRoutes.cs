using System.Text.Json;
using System.Text.Json.Serialization;
using IoTRan.Radio;
using IoTRan.WebConsole.Demo;
using Microsoft.AspNetCore.Mvc;

namespace IoTRan.Silo.Demo;

/// <summary>Shows the demo's scoreboards, and lets an operator change its world.</summary>
internal static class DemoRoutes
{
    private static readonly Route[] Routes =
    [
        new("/v1/demo/incumbents", typeof(DemoChange.Incumbent), "x, y and channel"),
        new("/v1/demo/silence", typeof(DemoChange.Silence), "station and silent"),
        new("/v1/demo/undo", typeof(DemoChange.Undo), "no fields"),
        new("/v1/demo/kill", typeof(DemoChange.Kill), "silo"),
    ];

    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,

        // An incumbent with no place is passed on as it is, for the demo to refuse.
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static string RouteOf(DemoChange change) => Routes.Single(route => route.Body == change.GetType()).Path;

    public static void MapDemo(this WebApplication application)
    {
        application.MapGet("/v1/demo", async ([FromQuery(Name = "after_unix_ms")] long? afterUnixMs, IDemo demo) =>
            demo.Networks.Count == 0 ? NoDemo() : Results.Json(await demo.ReadAsync(afterUnixMs ?? 0), Json));
        foreach (Route route in Routes)
        {
            application.MapPost(route.Path, (HttpRequest request, IDemo demo) => ChangeAsync(route, request, demo));
        }
    }

    private static async Task<IResult> ChangeAsync(Route route, HttpRequest request, IDemo demo)
    {
        if (demo.Networks.Count == 0)
        {
            return NoDemo();
        }

        try
        {
            object? body = request.HasJsonContentType() ? await request.ReadFromJsonAsync(route.Body, Json) : null;
            await demo.ChangeAsync(body as DemoChange ?? throw new JsonException());
            return Results.NoContent();
        }
        catch (JsonException)
        {
            return Refuse(StatusCodes.Status400BadRequest, $"Send a JSON object with {route.Fields}.");
        }
        catch (BadInputException bad)
        {
            return Refuse(StatusCodes.Status400BadRequest, bad.Message);
        }
        catch (IOException late)
        {
            return Refuse(StatusCodes.Status503ServiceUnavailable, late.Message);
        }
    }

    private static IResult NoDemo() =>
        Refuse(StatusCodes.Status404NotFound, "No demo is running. Start iotran-silo demo.");

    private static IResult Refuse(int status, string message) => Results.Json(new Refusal(message), statusCode: status);

    internal sealed record Refusal(string Message);

    private sealed record Route(string Path, Type Body, string Fields);
}
