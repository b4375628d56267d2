using System.Globalization;
using IoTRan.Control.Edits;
using IoTRan.Control.Moves;

namespace IoTRan.Tests.Moves;

public sealed class MaintenanceWindowTests
{
    // 2 January 2027 is a Saturday, and 3 July too.
    [Theory]
    [InlineData("sat 02:00-04:00 Europe/Berlin", "2027-01-02T01:00Z", 0, true)]
    [InlineData("sat 02:00-04:00 Europe/Berlin", "2027-01-02T00:59Z", 0, false)]
    [InlineData("sat 02:00-04:00 Europe/Berlin", "2027-07-03T00:00Z", 0, true)]
    [InlineData("sat 02:00-04:00 Europe/Berlin", "2027-01-02T02:55Z", 10, false)]
    [InlineData("fri 22:00-03:00 UTC", "2027-01-02T02:00Z", 0, true)]
    [InlineData("sat 22:00-03:00 UTC", "2027-01-02T02:00Z", 0, false)]
    [InlineData("fri-mon 00:00-24:00 UTC", "2027-01-03T23:55Z", 10, true)]
    [InlineData("mon-fri 00:00-24:00 UTC", "2027-01-02T12:00Z", 0, false)]
    public void AWindow_HoldsByItsOwnClocks(string window, string time, int forMinutes, bool holds)
    {
        long unixMs = DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).ToUnixTimeMilliseconds();

        Assert.Equal(holds, MaintenanceWindow.Parse(window).Holds(unixMs, forMinutes * 60_000));
    }

    [Fact]
    public void AWindow_IsWrittenOneWay() =>
        Assert.Equal("sat,sun 02:00-04:30 UTC", MaintenanceWindow.Parse(" Sun, Sat  2:00 - 4:30 UTC ").ToString());

    [Theory]
    [InlineData("02:00-04:00", "does not give hours and a time zone")]
    [InlineData("02:00-04:00 Berlin", "\"Berlin\" is no time zone")]
    [InlineData("weekend 02:00-04:00 UTC", "\"weekend\" is no day")]
    [InlineData("02:00-25:00 UTC", "25:00 is no time of day")]
    [InlineData("02:00-02:00 UTC", "holds no time")]
    public void ABadWindow_IsRefused(string window, string reason) =>
        Assert.Contains(reason, Assert.Throws<EditRefusedException>(() => MaintenanceWindow.Parse(window)).Message);
}
