using System.Text.Json;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Silo.WebConsole;
using Microsoft.AspNetCore.Mvc;

namespace IoTRan.Silo.Demo;

/// <summary>Shows the demo's scoreboards, and lets an operator change its world.</summary>
internal static class DemoRoutes
{
    private static readonly TimeSpan RoundLimit = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan AnswerTime = TimeSpan.FromMilliseconds(300);

    public static void MapDemo(this WebApplication application)
    {
        application.MapGet("/v1/demo", Show);
        application.MapChange<NewIncumbent>(
            "incumbents", "x, y and channel", (demo, at) => demo.Control!.AddIncumbentAsync(at.X, at.Y, at.Channel));
        application.MapChange<Silence>(
            "silence", "station and silent", (demo, body) => demo.Control!.SilenceAsync(body.Station ?? "", body.Silent));
        application.MapChange<object>("undo", "no fields", (demo, _) => demo.Control!.UndoAllAsync());
        application.MapChange<Victim>("kill", "silo", (demo, body) => KillAsync(demo, body.Silo ?? ""));
    }

    private static IResult Show([FromQuery(Name = "after_unix_ms")] long? afterUnixMs, RunningDemo demo)
    {
        if (demo.Control?.View is not { } view)
        {
            return NoDemo();
        }

        var body = new
        {
            view.Contenders,
            view.Scoreboards,
            Samples = view.Samples.Where(each => each.UnixMs > (afterUnixMs ?? 0)),
            view.Incumbents,
            view.Silenced,
            Silos = demo.Silos.Select(silo => silo.View()),
        };
        return Results.Json(body, ConsoleHosting.Json);
    }

    private static Task KillAsync(RunningDemo demo, string name)
    {
        SupervisedSilo silo = Array.Find(demo.Silos, each => each.View().Name == name) ?? throw new BadInputException(
            $"The demo has no silo process {UserText.Quote(name)}. With --silos they are silo1, silo2 and so on.");

        // A moment later, as the answer may have to pass through that silo.
        _ = Task.Delay(AnswerTime).ContinueWith(_ => silo.Kill(), TaskScheduler.Default);
        return Task.CompletedTask;
    }

    private static void MapChange<TBody>(
        this WebApplication application, string name, string fields, Func<RunningDemo, TBody, Task> change) =>
        application.MapPost($"/v1/demo/{name}", async (HttpRequest request, RunningDemo demo) =>
        {
            if (demo.Control is null)
            {
                return NoDemo();
            }

            try
            {
                TBody? body = request.HasJsonContentType()
                    ? await request.ReadFromJsonAsync<TBody>(ConsoleHosting.Json)
                    : default;
                await change(demo, body ?? throw new JsonException()).WaitAsync(RoundLimit);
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

    private sealed record Victim(string? Silo);

    private sealed record Silence(string? Station, bool Silent = true);
}
