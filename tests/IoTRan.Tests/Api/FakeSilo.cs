using System.Collections.Concurrent;
using System.Net;
using System.Threading.Channels;
using Grpc.Core;
using IoTRan.Api.V1;
using IoTRan.Radio;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace IoTRan.Tests.Api;

/// <summary>A gRPC server on loopback that records what agents send, and says what the test tells it to.</summary>
internal sealed class FakeSilo : RadioService.RadioServiceBase, IAsyncDisposable
{
    public const string Store = "store";

    private readonly ConcurrentQueue<Report> _reports = [];
    private readonly ConcurrentQueue<Hello> _hellos = [];
    private readonly ConcurrentQueue<Channel<ConnectResponse>> _streams = [];
    private WebApplication? _server;

    public static Welcome EightChannels => new()
    {
        Spectrum = new SpectrumSettings { StartHz = 100e6, ChannelHz = 1e6, Channels = 8, ChannelsPerBand = 8 },
        RoundMs = 100,
        StaleAfterMs = 600_000,
    };

    /// <summary>What a new stream is greeted with. Null is a silo that lacks the network.</summary>
    public Welcome? Welcome { get; init; } = EightChannels;

    /// <summary>Answers a report on the stream that it came by.</summary>
    public Func<Report, ConnectResponse?> Answer { get; init; } = _ => null;

    public FakeOperator Operator { get; } = new();

    public Uri Address => new(_server!.Urls.Single());

    public IReadOnlyList<Hello> Hellos => [.. _hellos];

    public IReadOnlyList<Report> Reports => [.. _reports];

    public IReadOnlyList<Confirmation> Confirmations => [.. Reports.Select(report => report.Confirmation).OfType<Confirmation>()];

    public static Decision Decide(ulong seq, params uint[] channels) => new()
    {
        Station = "a",
        StoreId = Store,
        Term = 1,
        Seq = seq,
        Channels = { channels },
        CentresHz = { channels.Select(channel => 100.5e6 + (channel * 1e6)) },
        ValidUntilMs = TimeProvider.System.MonotonicMs + 3_600_000,
        Reason = "granted",
    };

    /// <summary>As a shared network decides.</summary>
    public static Decision DecideForGood(ulong seq, params uint[] channels) =>
        new(Decide(seq, channels)) { ValidUntilMs = long.MaxValue };

    public static ConnectResponse ProgressFor(Report question, bool settled) =>
        new() { Progress = { new Progress { Station = question.Station, ReportId = question.Id, Settled = settled } } };

    public async Task<FakeSilo> StartAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2));
        builder.Services.AddSingleton(this).AddSingleton(Operator).AddRouting().AddGrpc();
        _server = builder.Build();
        _server.MapGrpcService<FakeSilo>();
        _server.MapGrpcService<FakeOperator>();
        await _server.StartAsync();
        return this;
    }

    public void Send(ConnectResponse response) => _streams.Last().Writer.TryWrite(response);

    public void Send(params Decision[] decisions) => Send(new ConnectResponse { Decisions = { decisions } });

    public override async Task Connect(
        IAsyncStreamReader<ConnectRequest> requestStream,
        IServerStreamWriter<ConnectResponse> responseStream,
        ServerCallContext context)
    {
        await requestStream.MoveNext();
        var outbox = Channel.CreateUnbounded<ConnectResponse>();
        _streams.Enqueue(outbox);
        _hellos.Enqueue(requestStream.Current.Hello);
        outbox.Writer.TryWrite(Welcome is null ? new() { Notice = "No such network yet." } : new() { Welcome = Welcome });
        _ = RecordAsync(requestStream, outbox.Writer);
        await foreach (ConnectResponse response in outbox.Reader.ReadAllAsync(context.CancellationToken))
        {
            await responseStream.WriteAsync(response);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _server, null) is { } server)
        {
            await server.StopAsync(new CancellationToken(canceled: true));
            await server.DisposeAsync();
        }
    }

    private async Task RecordAsync(IAsyncStreamReader<ConnectRequest> requests, ChannelWriter<ConnectResponse> outbox)
    {
        await foreach (Report report in requests.ReadAllAsync().SelectMany(request => request.Reports))
        {
            _reports.Enqueue(report);
            if (Answer(report) is { } answer)
            {
                outbox.TryWrite(answer);
            }
        }

        outbox.TryComplete();
    }
}
