using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Tests.Formats.Signals;

public sealed class ActivityLogTests
{
    private static readonly DateTime Time = new(2021, 3, 25, 4, 5, 6);

    [Theory]
    [InlineData("2021-03-25T04:05:06")]
    [InlineData("2021-03-25 04:05:06.000000000Z")]
    [InlineData("2021-03-25T06:05:06+02:00")]
    [InlineData("2021-03-24 23:05:06 -0500")]
    [InlineData("2021-03-25 05:05:06+01")]
    [InlineData("2021-03-25 04:05:06,000 UTC")]
    [InlineData("2021/3/25 4:05:06")]
    [InlineData("20210325T040506Z")]
    [InlineData("20210325040506")]
    [InlineData("25-Mar-2021 4:05:06")]
    [InlineData("25-MAR-21 4:05:06")]
    [InlineData("March 25, 2021 4:05:06 AM")]
    [InlineData("Thu, 25 Mar 2021 04:05:06 GMT")]
    [InlineData("Thu Mar 25 04:05:06 UTC 2021")]
    [InlineData("25/Mar/2021:04:05:06 +0000")]
    [InlineData("25.03.2021 04:05:06")]
    [InlineData("3/25/2021 4:05:06 AM")]
    [InlineData("3-25-21 4:5:6")]
    [InlineData("2021-03-25 4:5:6,0")]
    [InlineData("25/03/2021 4:05:6 a. m.")]
    [InlineData("1616645106")]
    [InlineData("1616645106.000")]
    [InlineData("1616645106000")]
    [InlineData("1616645106000000")]
    [InlineData("1616645106000000000")]
    public void Read_AnySpelling_IsTheSameTime(string time)
    {
        Assert.Equal([new DeviceEvent(Time, "a")], Read($"Sensor ID;Time\na;{time}").Events);
        Assert.Equal([new DeviceEvent(Time, "a")], Read($"{time}\ta").Events);
    }

    [Theory]
    [InlineData("date,time,device\n2021-03-25,04:05:06,a")]
    [InlineData("device,end_time,start_time\na,2021-03-26 00:00,2021-03-25 04:05:06")]
    [InlineData("Exported 2021-04-01\n2021-03-25 04:05:06.0 a ON\n2021-03-25 04:05:07.0 b OFF begins\n")]
    [InlineData("1616645106,0;a\n1616645107,5;b")]
    public void Read_AnyLayout_FindsTimeAndDevice(string text) => Assert.Equal(new DeviceEvent(Time, "a"), Read(text).Events[0]);

    [Fact]
    public void Read_NoHeaderAndOnlyNumbers_SaysItsGuessWhichHeaderOverrules()
    {
        const string Text = "1616645106 3 7\n1616645107 900 8\n1616645108 12 7";
        using TextInput guessed = Inputs.Of(Text);
        using TextInput named = Inputs.Of(Text, new ReadOptions { Header = ["time", "device", "value"] });

        Assert.Equal(["7", "8", "7"], ActivityLogReader.Read(guessed, new()).Events.Select(each => each.Device));
        Assert.Contains("time,other,device", Assert.Single(guessed.Warnings));
        Assert.Equal(["3", "900", "12"], ActivityLogReader.Read(named, new()).Events.Select(each => each.Device));
        Assert.Empty(named.Warnings);
    }

    [Fact]
    public void Read_DayOrMonthFirst_IsSettledByTheLastRowOrByTheUser()
    {
        const string Text = "time,device\n01/02/2021 10:00,a\n";

        Assert.Equal(2, Read(Text + "13/02/2021 10:00,a").First.Month);
        Assert.Equal(1, Read(Text + "01/13/2021 10:00,a").First.Month);
        Assert.Equal(1, Read(Text, new TimeSettings(DateOrder.Mdy)).First.Month);
    }

    [Theory]
    [InlineData("01/02/2021 10:00,a", "line 2: nothing tells whether \"01/02/2021\"", "--date-order dmy or --date-order mdy")]
    [InlineData("13/02/2021 10:00,a\n02/14/2021 10:00,a", "line 2", "--date-order")]
    [InlineData("2021-03-25 10:00,a\n2021-03-25 11:00Z,a", "line 3", "--time-zone")]
    [InlineData("44280.17,a", "spreadsheet's days", "--time-unit")]
    [InlineData("10:00:00,a", "has no date", "--column date=")]
    [InlineData("1.61665E+09,a", "lost its last digits", "line 2")]
    [InlineData("2021-03-25,a\n2021-02-30,a", "line 3: field \"time\": \"2021-02-30\" is not a time", "--skip-bad")]
    [InlineData("2021-03-25,a\n1970-01-01,a\n2021-03-26,a", "line 3", "more than 10 years")]
    public void Read_DoubtfulOrBadTime_IsRefusedWithItsRemedy(string rows, string cause, string remedy)
    {
        string message = Assert.Throws<BadInputException>(() => Read($"time,device\n{rows}")).Message;

        Assert.Contains(cause, message);
        Assert.Contains(remedy, message);
    }

    [Fact]
    public void Read_UnitsAndZones_AreHeeded()
    {
        var east = NodaTime.DateTimeZone.ForOffset(NodaTime.Offset.FromHours(2));

        Assert.Equal(Time, Read("time,device\n2021-03-25 06:05:06,a", new TimeSettings(Zone: east)).First);
        Assert.Equal(Time, Read("time,device\n44280.1702083333,a", new TimeSettings(Unit: TimeUnit.Days)).First);
        Assert.Equal(DateTime.UnixEpoch.AddSeconds(1.5), Read("time_ms,device\n1500,a").First);
    }

    [Fact]
    public void Cut_Slots_FollowTheClockFromTheFirstEvent()
    {
        EventLog log = Read("time,device\n2021-03-25 04:08:00,b\n2021-03-25 04:05:59,a\n2021-03-25 04:06:00,b");

        Assert.Equal([3, 0, 1], log.Cut(TimeSpan.FromMinutes(1), new DeviceNumbers()).Select(each => each.Slot));
    }

    private static EventLog Read(string text, TimeSettings? settings = null) =>
        ActivityLogReader.Read(Inputs.Of(text), settings ?? new());
}
