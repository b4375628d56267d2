using System.Diagnostics.Metrics;
using IoTRan.Api;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using OpenTelemetry.Metrics;

namespace IoTRan.Silo.Observability;

/// <summary>Metrics for Prometheus, and the form and level of the log.</summary>
internal static class ObservabilityHosting
{
    private const int FewSeries = 200;

    public static void AddObservability(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<StationGauges>().AddSingleton<QueueGauges>().AddSingleton<NetworkGauges>();
        builder.Services.AddSingleton<NetworkProbes>().AddSingleton<LorawanGauges>();
        builder.Services.AddHostedService(services => services.GetRequiredService<NetworkProbes>());
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
            .AddMeter(ControllerMetrics.MeterName, "System.Runtime")
            .AddView(instrument => HasFewSeries(instrument) ? new() { CardinalityLimit = FewSeries } : null)
            .AddPrometheusExporter());

        string level = Choice("IOTRAN_LOG_LEVEL", "warning", "information", "debug", "error");
        builder.Logging.AddFilter("IoTRan", Enum.Parse<LogLevel>(level, ignoreCase: true));
        if (Choice("IOTRAN_LOG_FORMAT", "text", "json") == "json")
        {
            builder.Logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));
        }
    }

    // Room for 2,000 series is otherwise set aside for each instrument, which comes to 25 MB. Only ours go by network.
    private static bool HasFewSeries(Instrument instrument) =>
        instrument.Name.StartsWith("orleans", StringComparison.Ordinal) || instrument.Meter.Name == "System.Runtime";

    public static void MapMetrics(this WebApplication application)
    {
        application.Services.GetRequiredService<StationGauges>();
        application.Services.GetRequiredService<QueueGauges>();
        var networks = application.Services.GetRequiredService<NetworkGauges>();
        networks.Publish(application.Services.GetRequiredService<IMeterFactory>().Create(ControllerMetrics.MeterName));
        var lorawan = application.Services.GetRequiredService<LorawanGauges>();
        application.MapPrometheusScrapingEndpoint("/metrics", null, scrape => scrape.Use(async (context, next) =>
        {
            await Task.WhenAll(networks.RefreshAsync(context), lorawan.RefreshAsync());
            await next(context);
        }), optionsName: null);
    }

    // The first choice is the default.
    private static string Choice(string variable, params string[] choices)
    {
        string given = Environment.GetEnvironmentVariable(variable)?.Trim().ToLowerInvariant() ?? "";
        return given.Length == 0 ? choices[0]
            : choices.Contains(given) ? given
            : throw new BadInputException($"{variable} is {UserText.Quote(given)}. Give one of: {string.Join(", ", choices)}.");
    }
}
