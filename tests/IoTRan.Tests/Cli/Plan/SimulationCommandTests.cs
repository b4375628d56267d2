using System.Text.Json.Nodes;

namespace IoTRan.Tests.Cli.Plan;

public sealed class SimulationCommandTests
{
    [Fact]
    public async Task Compare_SmallNetworks_RanksTheSensingSchemes()
    {
        CommandRun run = await CommandRun.OfAsync("compare", "--sensing-only", "--threshold-dbm", "-72", "--json");
        double Of(string sensing, string figure) => (double)Row(run, sensing, allocation: null)[figure]!;

        Assert.InRange((double)run.Json["busy_share"]!, 0.11, 0.17);
        Assert.Equal((1, 0), (Of("genie", "utilisation"), Of("genie", "misdetection")));
        Assert.InRange(Of("non-cooperative-wideband", "misdetection"), 0.17, 0.29);
        Assert.InRange(Of("non-cooperative-narrowband", "utilisation"), 0.22, 0.27);
        Assert.InRange(Of("centralized", "utilisation"), 0.80, 0.92);
        Assert.InRange(Of("diffusion-wideband", "misdetection"), 0.07, 0.16);
        Assert.InRange(Of("diffusion-narrowband", "utilisation"), 0.74, 0.87);
        Assert.InRange(Of("rotating", "misdetection"), 0.01, 0.07);
    }

    [Fact]
    public async Task Compare_WithAllocation_IsRepeatableAndTradesDevicesForInterference()
    {
        string[] arguments = ["compare", "--runs", "2", "--stations", "36", "--json"];
        CommandRun run = await CommandRun.OfAsync(arguments);
        JsonNode central = Row(run, "diffusion-wideband", "exact");
        JsonNode alone = Row(run, "non-cooperative-narrowband", "non-cooperative");

        Assert.Equal(run, await CommandRun.OfAsync(arguments));
        Assert.Equal((1.0, 0.0), ((double)central["feasible_share"]!, (double)alone["feasible_share"]!));
        Assert.True((double)central["devices_served"]! < (double)alone["devices_served"]!);
        Assert.True((double)central["mean_sinr_db"]! > (double)alone["mean_sinr_db"]! + 5);
        Assert.True((double)central["mean_inr_db"]! < (double)alone["mean_inr_db"]! - 5);
    }

    [Fact]
    public async Task Deflection_OneStableAndOneUnstableLevel_GivesFiguresAndNulls()
    {
        CommandRun run = await CommandRun.OfAsync("deflection", "--snr-db", "0,20", "--rounds", "1000", "--json");

        Assert.Equal(1.7294, (double)run.Json["deflection"]![0]!["diffusion"]!, tolerance: 1e-4);
        Assert.Null(run.Json["deflection"]![1]!["diffusion_simulated"]);
        Assert.Contains("smaller --step", run.Error);
    }

    private static JsonNode Row(CommandRun run, string sensing, string? allocation) => run.Json["schemes"]!.AsArray()
        .Single(row => (string?)row!["sensing"] == sensing && (string?)row["allocation"] == allocation)!;
}
