using IoTRan.Api.V1;
using IoTRan.Control.LoRaWan;

namespace IoTRan.Cli.Health;

/// <summary>What the summary, the JSON and the page are all made from.</summary>
/// <param name="Name">The input's.</param>
/// <param name="Health">With two periods, that of the later.</param>
/// <param name="Comparison">Null with one period.</param>
internal sealed record HealthReport(string Name, LorawanHealth Health, HealthComparison? Comparison = null);
