using System.Text.Json;
using IoTRan.Emulator.Running;
using IoTRan.Radio;
using IoTRan.Silo.WebConsole;
using Microsoft.AspNetCore.Mvc;

namespace IoTRan.Silo.Demo;

/// <summary>Shows the demo's scoreboards, and lets an operator change its world.</summary>
internal static class DemoRoutes
{
    private static readonly TimeSpan RoundLimit = TimeSpan.FromSeconds(30);

    public static void MapDemo(this WebApplication application)
    {
        application.MapGet("/v1/demo", Show);
        application.MapChange<NewIncumbent>(
            "incumbents", "x, y and channel", (run, at) => run.AddIncumbentAsync(at.X, at.Y, at.Channel));
        application.MapChange<Silence>(
            "silence", "station and silent", (run, body) => run.SilenceAsync(body.Station ?? "", body.Silent));
        application.MapChange<object>("undo", "no fields", (run, _) => run.UndoAllAsync());
    }

    private static IResult Show([FromQuery(Name = "after_unix_ms")] long? afterUnixMs, RunningDemo demo)
    {
        if (demo.Control?.View is not { } view)
        {
            return NoDemo();
        }

        view = view with { Samples = [.. view.Samples.Where(each => each.UnixMs > (afterUnixMs ?? 0))] };
        return Results.Json(view, ConsoleHosting.Json);
    }

    private static void MapChange<TBody>(
        this WebApplication application, string name, string fields, Func<RunControl, TBody, Task> change) =>
        application.MapPost($"/v1/demo/{name}", async (HttpRequest request, RunningDemo demo) =>
        {
            if (demo.Control is not { } control)
            {
                return NoDemo();
            }

            try
            {
                TBody? body = request.HasJsonContentType()
                    ? await request.ReadFromJsonAsync<TBody>(ConsoleHosting.Json)
                    : default;
                await change(control, body ?? throw new JsonException()).WaitAsync(RoundLimit);
                return Results.NoContent();
            }
            catch (Exception failure) when (failure is JsonException or BadInputException)
            {
                return Refusal(
                    StatusCodes.Status400BadRequest,
                    failure is JsonException ? $"Send a JSON object with {fields}." : failure.Message);
            }
            catch (TimeoutException)
            {
                return Refusal(
                    StatusCodes.Status503ServiceUnavailable,
                    "The demo makes this change when it plays its next round.");
            }
        });

    private static IResult NoDemo() =>
        Refusal(StatusCodes.Status404NotFound, "No demo is running. Start iotran-silo demo.");

    private static IResult Refusal(int status, string message) => Results.Json(new { message }, statusCode: status);

    private sealed record NewIncumbent(double X = double.NaN, double Y = double.NaN, int Channel = 0);

    private sealed record Silence(string? Station, bool Silent = true);
}
