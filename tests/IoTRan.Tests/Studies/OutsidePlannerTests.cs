using IoTRan.Api.V1;
using IoTRan.Control.Loops;
using IoTRan.Emulator.Running;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Studies.Joined;
using IoTRan.Studies.Outside;

namespace IoTRan.Tests.Studies;

public sealed class OutsidePlannerTests
{
    [Theory]
    [InlineData("""{"slots": 2, "devices": {"x": {"slot": 0, "power_dbm": 0}}}""", "\"x\" has not been heard")]
    [InlineData("""{"slots": 2, "devices": {"ID": {"slot": 2, "power_dbm": 0}}}""", "has slot 2, but there are 2")]
    [InlineData("""{"slots": 2, "devices": {"ID": {"slot": 0, "power_dbm": 61}}}""", "may not send with 61 dBm")]
    [InlineData("""{"slots": 2, "devices": {"ID": {"slot": 0}}}""", "power_dbm: missing")]
    [InlineData("""{"slots": 2, "device": {}}""", "Did you mean \"devices\"?")]
    public void ABadSchedule_IsRefused(string schedule, string expected) =>
        Assert.Contains(expected, Refusal(Loop.Slots, _ => $"\"schedule\": {schedule}"));

    [Fact]
    public void PeriodsOfDifferentLengths_AreRefused() => Assert.Contains(
        "All share one period",
        Refusal(Loop.Slots, n =>
            $$""" "schedule": {"slots": {{n + 1}}, "devices": {"ID": {"slot": 0, "power_dbm": 0} } }"""));

    [Theory]
    [InlineData("""{"barring": 1.5}""", "Give a chance from 0 to 1")]
    [InlineData("""{"moved": {"x": 0}}""", "\"x\" has not been active")]
    [InlineData("""{"moved": {"ID": 64}}""", "has preamble 64")]
    public void ABadPreamblePlan_IsRefused(string access, string expected) =>
        Assert.Contains(expected, Refusal(Loop.Access, _ => $"\"access\": {access}"));

    [Theory]
    [InlineData(200, true)]
    [InlineData(60_000, false)]
    public void Moves_WaitForThePlanningTime(int solveMs, bool arrive)
    {
        double Orders(string access) =>
            Play(Loop.Access, _ => $"\"access\": {access}", new(solveMs, SpareMs: 60_000)).Scorer.ToScoreboard()
                .Downlink!.Airtime!.Value;

        Assert.Equal(arrive, Orders("""{"moved": {"ID": 0}}""") > Orders("{}"));
    }

    private static string Refusal(Loop loop, Func<int, string> decision) =>
        Assert.Throws<BadLineException>(() => Play(loop, decision, PlanningTime.Usual)).Message;

    private static Entrant Play(Loop loop, Func<int, string> decision, PlanningTime planning)
    {
        var city = new JoinedCity(JoinedCity.UsualSettings(2, load: 1, seed: 1), [JoinedCity.Tuned], planning, default);
        using var program = new Scripted(decision);
        ((SimulatedController)city.Entrants[0].Controller!).HandOver([loop], program, seed: 1);
        city.Play(seconds: 2);
        return city.Entrants[0];
    }

    /// <summary>Answers each report that names a device, with that device in place of ID.</summary>
    private sealed class Scripted(Func<int, string> decision) : IOutsideProgram
    {
        private readonly List<string> _lines = [];

        public void TellReport(Report report, long unixMs)
        {
            IEnumerable<string> devices = report.Heard?.Devices.Select(heard => heard.Device)
                ?? report.Activity.Active.SelectMany(slot => slot.Devices);
            if (devices.FirstOrDefault() is { } id)
            {
                _lines.Add($$"""{"station": "{{report.Station}}", {{decision(_lines.Count).Replace("ID", id)}} }""");
            }
        }

        public void Settle(long unixMs, Action<MethodLine> take, Action check)
        {
            _lines.ForEach(line => take(MethodLineParser.Parse(line)));
            _lines.Clear();
            check();
        }

        public void TellStart(int seed, IReadOnlyList<Loop> loops, Network network)
        {
        }

        public void TellVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief brief)
        {
        }

        public void TellPreambles(string station, uint count)
        {
        }

        public void Dispose() => _lines.Clear();
    }
}
