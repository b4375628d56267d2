using Google.Protobuf;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Silo.Hosting;

namespace IoTRan.Tests.Silo;

public sealed class RequestLimitsTests
{
    [Fact]
    public void AMessageOfMillionsOfEntries_IsRefusedBeforeItIsAllRead()
    {
        byte[] payload = new Network { Stations = { Enumerable.Repeat(new Station(), 2_000_000) } }.ToByteArray();
        long before = GC.GetAllocatedBytesForCurrentThread();

        RpcException refusal = Assert.Throws<RpcException>(() => RequestLimits.Parse<Network>(payload));

        Assert.Equal(StatusCode.ResourceExhausted, refusal.StatusCode);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.25 * RequestLimits.MostParsedBytes);
    }

    [Fact]
    public void TheCostliestReportThatAnAgentSends_IsRead()
    {
        // Each slot has a list of its own, and the shortest ids fill what is left of the report.
        IEnumerable<ActiveSlot> slots = Enumerable.Repeat(new ActiveSlot { Devices = { "a" } }, ReportSizes.MostEntries);
        var report = new Report { Activity = new() { Active = { slots } } };
        report.Activity.Active[0] = new() { Devices = { Enumerable.Repeat("a", 3_300_000) } };
        Assert.Null(ReportSizes.Check(report));

        Report read = RequestLimits.Parse<Report>(report.ToByteArray());

        Assert.Equal(ReportSizes.MostEntries, read.Activity.Active.Count);
        read.Activity.Active.Add(new ActiveSlot());
        Assert.Equal(RefusalCode.TooLarge, ReportSizes.Check(read)?.Code);
    }
}
