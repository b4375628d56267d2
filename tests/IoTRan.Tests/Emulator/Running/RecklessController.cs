using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using Grpc.Core;
using IoTRan.Api.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace IoTRan.Tests.Emulator.Running;

/// <summary>
/// A controller on loopback that the scoreboard must catch out. It calls channel 0 free and grants it to everyone, has
/// bands 3 and 1 measured, and takes the channel back from station 0 at its first measurement.
/// </summary>
internal sealed class RecklessController : IAsyncDisposable
{
    private readonly WebApplication _server;
    private int _statusCalls;

    public RecklessController()
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, 0, endpoint => endpoint.Protocols = HttpProtocols.Http2));
        builder.Services.AddSingleton(this).AddGrpc();
        _server = builder.Build();
        _server.MapGrpcService<Operators>();
        _server.MapGrpcService<Radios>();
    }

    public Network? Applied { get; private set; }

    public bool HeardRadiosWhileRecovering { get; private set; }

    public ConcurrentQueue<Report> Measurements { get; } = [];

    private bool IsRecovering => _statusCalls < 2;

    public async Task<Uri> StartAsync()
    {
        await _server.StartAsync();
        return new Uri(_server.Urls.Single());
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private sealed class Operators(RecklessController controller) : OperatorService.OperatorServiceBase
    {
        public override Task<ListNetworksResponse> ListNetworks(ListNetworksRequest request, ServerCallContext context) =>
            Task.FromResult(new ListNetworksResponse());

        public override Task<ApplyNetworkResponse> ApplyNetwork(ApplyNetworkRequest request, ServerCallContext context)
        {
            controller.Applied = request.Network;
            return Task.FromResult(new ApplyNetworkResponse { Created = true });
        }

        public override Task<GetStatusResponse> GetStatus(GetStatusRequest request, ServerCallContext context)
        {
            controller._statusCalls++;
            return Task.FromResult(new GetStatusResponse { Recovering = controller.IsRecovering ? 1u : 0 });
        }
    }

    private sealed class Radios(RecklessController controller) : RadioService.RadioServiceBase
    {
        private readonly HashSet<string> _attached = [];
        private bool _tookBack;

        public override async Task Connect(
            IAsyncStreamReader<ConnectRequest> requestStream,
            IServerStreamWriter<ConnectResponse> responseStream,
            ServerCallContext context)
        {
            controller.HeardRadiosWhileRecovering = controller.IsRecovering;
            await responseStream.WriteAsync(new ConnectResponse { Welcome = new Welcome { StaleAfterMs = uint.MaxValue } });
            await foreach (ConnectRequest request in requestStream.ReadAllAsync())
            {
                var response = new ConnectResponse();
                foreach (Report report in request.Reports)
                {
                    Answer(report, response);
                }

                await responseStream.WriteAsync(response);
            }
        }

        private void Answer(Report report, ConnectResponse response)
        {
            var decision = new Decision { Station = report.Station, StoreId = "s", Term = 1, Seq = 1 };
            decision.ValidUntilMs = report.ClockMs + 3_600_000;
            if (_attached.Add(report.Station))
            {
                decision.Channels.Add(0);
                response.Decisions.Add(decision);
                response.SensingOrders.Add(new SensingOrder { Station = report.Station, Bands = { 3, 1 } });
                response.Verdicts.Add(new Verdicts { Station = report.Station, Free = ByteString.CopyFrom(1) });
            }
            else if (report.Energy is not null)
            {
                controller.Measurements.Enqueue(report);
                if (report.Station == "0" && !_tookBack)
                {
                    _tookBack = true;
                    decision.Seq = 2;
                    decision.BusyReportClockMs = report.ClockMs;
                    response.Decisions.Add(decision);
                }
            }
        }
    }
}
