using System.Diagnostics;
using IoTRan.Api.V1;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Security;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Silo;

public sealed class StreamGuardTests
{
    [Fact]
    public async Task AStream_GetsASecondsReportsAtOnce_ThenNoMoreThanItsRate_ButEveryConfirmation()
    {
        const int PerSecond = 100;
        var report = new Report { Station = "a", Demand = 1 };
        var sinceStart = Stopwatch.StartNew();
        using var guard = new StreamGuard(Credential.Anonymous, PerSecond);

        RefusalCode?[] answers = [.. Enumerable.Range(0, 50_000).Select(_ => guard.Check(report)?.Code)];

        double mostPassed = PerSecond * (1 + sinceStart.Elapsed.TotalSeconds);
        Assert.InRange(answers.Count(code => code is null), PerSecond, mostPassed);
        Assert.Equal([null, RefusalCode.TooFast], answers.Distinct());
        Assert.Null(guard.Check(new Report { Station = "a", Confirmation = new() }));
        await Patience.UntilAsync(() => guard.Check(report) is null);
    }
}
