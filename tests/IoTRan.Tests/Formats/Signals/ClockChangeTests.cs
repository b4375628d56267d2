using IoTRan.Formats;
using IoTRan.Radio;
using NodaTime;

namespace IoTRan.Tests.Formats.Signals;

public sealed class ClockChangeTests
{
    // Central European time, whose summer ends on 25 October 2026 at 03:00.
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Paris"];

    private static readonly DateTime[] Night =
        [.. Enumerable.Range(0, 24).Select(step => new DateTime(2026, 10, 24, 23, 5, 0).AddMinutes(10 * step))];

    [Fact]
    public void RepeatedHour_IsUnfoldedByTheOrderOfTheRows()
    {
        DateTime[] newestFirst = [.. Night.Reverse()];
        DateTime[] byDevice = [.. Night, .. Night];
        foreach (DateTime[] utc in new[] { Night, newestFirst, byDevice })
        {
            Assert.Equal(utc, Read(LocalLog(utc), Zone).Events.Select(each => each.Time));
        }
    }

    [Fact]
    public void RepeatedHour_WithNoZone_IsRefusedUnlessTheTimesAreSaidToBeUtc()
    {
        string message = Assert.Throws<BadInputException>(() => Read(LocalLog(Night), zone: null)).Message;

        Assert.Contains("line 14: 2026-10-25T02:05:00 follows 2026-10-25T02:55:00", message);
        Assert.Contains("--time-zone", message);
        Assert.Equal(Night.Length, Read(LocalLog(Night), DateTimeZone.Utc).Events.Count);
    }

    [Fact]
    public void RowsOutOfOrder_OnAnotherNight_AreRead() =>
        Assert.Equal(2, Read("time,device\n2026-10-21 02:55,a\n2026-10-21 02:05,a", zone: null).Events.Count);

    [Theory]
    [InlineData("2026-10-25 01:30,a\n2026-10-25 02:30,a\n2026-10-25 03:30,a", "came twice")]
    [InlineData("2026-10-25 01:30,a\n2026-10-25 02:10,a\n2026-10-25 02:10,b\n2026-10-25 02:50,a", "came twice")]
    [InlineData("2026-03-29 01:30,a\n2026-03-29 02:30,a", "never came")]
    public void TimeThatTheRowsCannotPlace_IsRefused(string rows, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => Read($"time,device\n{rows}", Zone)).Message;

        Assert.Contains("line 3", message);
        Assert.Contains(cause, message);
    }

    private static string LocalLog(DateTime[] utc) => "time,device\n" + string.Concat(
        utc.Select(time => $"{Instant.FromDateTimeOffset(new(time, TimeSpan.Zero)).InZone(Zone).LocalDateTime:s},a\n"));

    private static EventLog Read(string text, DateTimeZone? zone) =>
        ActivityLogReader.Read(Inputs.Of(text), new TimeSettings(Zone: zone));
}
