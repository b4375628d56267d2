using System.Net;
using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace IoTRan.Tests.Cli.Plan;

[Collection(LiveTests.Name)]
public sealed class LiveMapTests
{
    [Fact]
    public async Task Map_OfANetwork_WritesTheSilosCellsFromTheSouthWest()
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, port: 0, endpoint => endpoint.Protocols = HttpProtocols.Http2));
        builder.Services.AddGrpc();
        await using WebApplication silo = builder.Build();
        silo.MapGrpcService<OneColumnMap>();
        await silo.StartAsync();
        using var folder = new ScratchFolder();
        string csv = Path.Combine(folder.Path, "map.csv");

        CommandRun run = await CommandRun.OfAsync("map", "lab", "--channel", "3", "--out", csv, "--server", silo.Urls.Single());

        Assert.StartsWith("Channel 3 from 1 sensor: 1 by 2 cells", run.Output);
        Assert.Equal("longitude,latitude,dbm\n8.5,47.5,-93\n8.5,48.5,-60\n", await File.ReadAllTextAsync(csv));
    }

    internal sealed class OneColumnMap : OperatorService.OperatorServiceBase
    {
        public override Task<GetRadioMapResponse> GetRadioMap(GetRadioMapRequest request, ServerCallContext context) =>
            Task.FromResult(new GetRadioMapResponse
            {
                InDegrees = true,
                LeastX = 8,
                LeastY = 47,
                GreatestX = 9,
                GreatestY = 49,
                Columns = 1,
                Rows = 2,
                Dbm = { -90f - request.Channel, -60 },
                Sensors = { new MapSensor { Id = "a", X = 8.5, Y = 48.5, Dbm = -60 } },
            });
    }
}
