using System.Text;
using System.Text.Json;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.Controls;

public sealed class RecordingTests
{
    [Fact]
    public void EveryKindOfReport_IsReadBackAsItWasWritten()
    {
        var heard = new Heard { Devices = { new HeardDevice { Device = "d\"1", GainDb = -80.123456789 } } };
        heard.Devices[0].Measured =
            new() { SpreadDb = 2.5, FramesSent = 9, FramesReceived = 7.5, TxPowerDbm = 0, SensitivityDbm = -120 };
        var activity = new Activity
        {
            Slots = 10,
            Censored = true,
            Active = { new ActiveSlot { Slot = 3, Devices = { "é" }, Collisions = 2 } },
        };
        var server = new Arrivals { PerSecond = { ["alarm"] = 0.1 }, RateBps = 1e6 };
        var aggregator = new Arrivals { Aggregator = "ma1", SubcarrierBps = 5e3 };

        Report energy = Reread(new() { Station = "a", Energy = new() { FirstChannel = 2, Dbm = { -95.1234f, float.NaN } } });

        Assert.Equal(("a", 2u), (energy.Station, energy.Energy!.FirstChannel));
        Assert.Equal([-95.1234f, float.NaN], energy.Energy.Dbm);
        Assert.Equal(0u, Reread(new() { Station = "a", Demand = 0 }).Demand);
        Assert.Equal(heard, Reread(new() { Station = "a", Heard = heard }).Heard);
        Assert.Equal(activity, Reread(new() { Station = "a", Activity = activity }).Activity);
        Assert.Equal(server, Reread(new() { Arrivals = server }).Arrivals);
        Assert.Equal(aggregator, Reread(new() { Arrivals = aggregator }).Arrivals);
    }

    [Fact]
    public void ASharedNetworksReports_AreReadBackAsTheyWereWritten()
    {
        const float None = Limits.NotMeasured;
        var scan = new Energy { FirstChannel = 11, Dbm = { None, -84 }, PeakDbm = { None, -79 }, Busy = { None, 0.3f } };
        var neighbours = new NeighbourLevels { Stations = { new NeighbourLevel { Station = "b", Dbm = -71.5 } } };
        var delivery = new Delivery { Channel = 15, Sent = 120 };

        Assert.Equal(scan, Reread(new() { Station = "a", Energy = scan }).Energy);
        Assert.Equal([15u, 20u], Reread(new() { Station = "a", Using = new() { Channels = { 15, 20 } } }).Using.Channels);
        Assert.Equal(neighbours, Reread(new() { Station = "a", Neighbours = neighbours }).Neighbours);
        Assert.Equal(0, Reread(new() { Station = "a", Airtime = 0 }).Airtime);
        Assert.Equal(delivery, Reread(new() { Station = "a", Delivery = delivery }).Delivery);
    }

    [Fact]
    public async Task TheTap_CountsWhatASlowRecorderMissed_AndKeepsNothingWithoutOne()
    {
        var time = new FakeTimeProvider();
        var tap = new TapGrain(time);
        var report = new RecordedReport { Report = new() { Station = new string('a', 1 << 20) } };
        Assert.Null(await tap.Offer(new() { Reports = { report } }));

        ListReportsResponse page = (await tap.Read(""))!;
        Assert.NotNull(await tap.Offer(new() { Reports = { Enumerable.Repeat(report, 40) }, Lost = 7 }));
        (int read, ulong lost) = (0, 0);
        do
        {
            page = (await tap.Read(page.Cursor))!;
            Assert.InRange(page.CalculateSize(), 0, 4 << 20);
            (read, lost) = (read + page.Reports.Count, lost + page.Lost);
        }
        while (page.Reports.Count > 0);

        Assert.Equal((31, 16ul, false), (read, lost, page.Interrupted));
        time.Advance(TimeSpan.FromSeconds(11));
        Assert.Null(await tap.Offer(new()));
        Assert.True((await tap.Read(page.Cursor))!.Interrupted);
        Assert.Null(await tap.Read("made.up"));
    }

    [Fact]
    public void Csv_DisarmsFormulas_AndLeavesNumbersAlone()
    {
        using var bytes = new MemoryStream();

        CsvText.Write(bytes, [["=1+1", "-2+3", "@x", "+cmd", "-5.5", "a=b"]]);

        Assert.Equal("'=1+1,'-2+3,'@x,'+cmd,-5.5,a=b\n", Encoding.UTF8.GetString(bytes.ToArray()));
    }

    private static Report Reread(Report report)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            FeedLineWriter.Write(json, report, unixMs: 1234);
        }

        string text = Encoding.UTF8.GetString(bytes.ToArray());
        Assert.DoesNotContain("has_", text);
        FeedLine line = FeedLineParser.Parse(text);
        Assert.Equal((1234, report.ContentCase), (line.UnixMs, Assert.Single(line.Reports).ContentCase));
        return line.Reports[0];
    }
}
