using Grpc.Core;
using Grpc.Core.Interceptors;
using IoTRan.Api.V1;
using IoTRan.WebConsole.Live;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.WebConsole;

public sealed class SharedReadsTests : IDisposable
{
    private static readonly Method<GetStatusRequest, GetStatusResponse> Reading = MethodOf("GetStatus");
    private static readonly Method<GetStatusRequest, GetStatusResponse> Changing = MethodOf("ChangeControls");

    private readonly FakeTimeProvider _time = new();
    private readonly SharedReads _reads;
    private uint _calls;

    public SharedReadsTests() => _reads = new SharedReads(_time);

    public void Dispose() => _reads.Dispose();

    [Fact]
    public async Task TenViewers_CostOneCallASecond_ForEachQuestion()
    {
        for (int tick = 0; tick < 30; tick++)
        {
            Assert.Equal("lab", (await CallAsync(Reading, "lab")).Network);
            Assert.Equal("town", (await CallAsync(Reading, "town")).Network);
            _time.Advance(TimeSpan.FromMilliseconds(100));
        }

        // At 0, 0.9, 1.8 and 2.7 s.
        Assert.Equal(2 * 4u, _calls);
    }

    [Fact]
    public async Task AChange_IsNeverShared_AndWhatWasReadBeforeItIsReadAgain()
    {
        await CallAsync(Reading, "lab");
        await CallAsync(Changing, "lab");
        await CallAsync(Changing, "lab");

        Assert.Equal(4u, (await CallAsync(Reading, "lab")).Stations);
    }

    [Fact]
    public async Task AFailure_IsNotKept()
    {
        await Assert.ThrowsAsync<RpcException>(() => CallAsync(Reading, "lab", fails: true));

        Assert.Equal("lab", (await CallAsync(Reading, "lab")).Network);
    }

    private static Method<GetStatusRequest, GetStatusResponse> MethodOf(string name) => new(
        MethodType.Unary,
        OperatorService.Descriptor.FullName,
        name,
        Marshallers.Create(_ => [], GetStatusRequest.Parser.ParseFrom),
        Marshallers.Create(_ => [], GetStatusResponse.Parser.ParseFrom));

    private Task<GetStatusResponse> CallAsync(
        Method<GetStatusRequest, GetStatusResponse> method, string network, bool fails = false)
    {
        Task<GetStatusResponse> Answer() => fails
            ? Task.FromException<GetStatusResponse>(Calls.Refusal("No."))
            : Task.FromResult(new GetStatusResponse { Network = network, Stations = ++_calls });

        var context = new ClientInterceptorContext<GetStatusRequest, GetStatusResponse>(method, null, default);
        return _reads.AsyncUnaryCall(new GetStatusRequest { Network = network }, context, (_, _) => Answer().AsCall())
            .ResponseAsync;
    }
}
