using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Tests.Formats;

public sealed class FeedLineParserTests
{
    [Fact]
    public void Parse_GapsAndOverflows_AreMarkedInTheRun()
    {
        FeedLine line = FeedLineParser.Parse(
            """{"station": "NaN", "energy": {"first_channel": 2, "dbm": [-95.5, null, NaN, "NaN", Infinity, -Infinity, -48]}}""");

        Assert.Equal("NaN", line.Station);
        Assert.Equal(2u, line.Reports.Single().Energy.FirstChannel);
        Assert.Equal([-95.5f, Limits.NotMeasured, float.NaN, float.NaN, float.NaN, Limits.NotMeasured, -48], line.Reports[0].Energy.Dbm);
    }

    [Theory]
    [InlineData("""{"station": 7, "demand": 3.0, "time": "now"}""", "7")]
    [InlineData("""{"demand": 3}""", "default")]
    public void Parse_Demand_IsForTheStationNamedOrTheDefault(string text, string station)
    {
        FeedLine line = FeedLineParser.Parse(text, "default");

        Assert.Equal((station, 3u), (line.Reports.Single().Station, line.Reports[0].Demand));
    }

    [Fact]
    public void Parse_AbsurdLevel_IsNotTakenForAnOverflow()
    {
        FeedLine line = FeedLineParser.Parse("""{"energy": {"first_channel": 0, "dbm": [1e300]}}""", "a");

        Assert.Equal(float.MaxValue, line.Reports.Single().Energy.Dbm[0]);
    }

    [Theory]
    [InlineData("""{"station": "a", """, "not valid JSON")]
    [InlineData("""{"station": "a", "station": "b", "demand": 1}""", "not valid JSON")]
    [InlineData("[1]", "a list is not a report")]
    [InlineData("""{"demand": 1}""", "station: missing")]
    [InlineData("""{"staton": "a", "demand": 1}""", "Did you mean \"station\"?")]
    [InlineData("""{"station": "\ud800", "demand": 1}""", "half a character")]
    [InlineData("""{"station": "a"}""", "nothing is reported")]
    [InlineData("""{"station": "a", "enrgy": {}}""", "Did you mean \"energy\"?")]
    [InlineData("""{"station": "a", "demand": -1}""", "demand: -1")]
    [InlineData("""{"station": "a", "energy": {"dbm": [-90]}}""", "energy.first_channel: missing")]
    [InlineData("""{"station": "a", "energy": {"first_channel": 0, "dbm": []}}""", "energy.dbm")]
    [InlineData("""{"station": "a", "energy": {"first_channel": 0, "dbm": [-90, "low"]}}""", "energy.dbm[1]")]
    [InlineData("""{"station": "a", "heard": {}}""", "heard: an object is not a list")]
    [InlineData("""{"station": "a", "heard": [{"device": "d"}]}""", "heard[0].gain_db: missing")]
    [InlineData("""{"station": "a", "heard": [{"device": "d", "gain_db": 3}]}""", "heard[0].gain_db: 3 is no path gain")]
    [InlineData("""{"station": "a", "heard": [{"device": 1, "gain_db": -3}, {"device": "1", "gain_db": -4}]}""", "twice")]
    [InlineData("""{"station": "a", "activity": {"slots": 0, "active": []}}""", "activity.slots: 0 is out of range")]
    [InlineData("""{"station": "a", "activity": {"slots": 5, "active": [{"slot": 5, "devices": []}]}}""", "outside the window")]
    [InlineData("""{"station": "a", "activity": {"slots": 5, "active": [{"slot": 1, "devices": [""]}]}}""", "devices: missing")]
    [InlineData("""{"aggregator": "ma1", "arrivals": {"esm": "51"}}""", "arrivals.esm: the text")]
    [InlineData("""{"arrivals": {"esm": 51}}""", "aggregator: missing")]
    public void Parse_BadLine_SaysWhy(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<BadLineException>(() => FeedLineParser.Parse(text)).Message);
}
