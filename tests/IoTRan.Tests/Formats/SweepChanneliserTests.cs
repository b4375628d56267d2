using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Formats;

public sealed class SweepChanneliserTests
{
    private readonly SweepChanneliser _sweep = new(new BandPlan(StartHz: 100, ChannelHz: 20, Channels: 4, ChannelsPerBand: 4));

    [Fact]
    public void Add_BinsOfAChannel_GiveTheirMeanPowerPlusTheOffset()
    {
        var sweep = new SweepChanneliser(_sweep.Plan, offsetDb: -50);

        Assert.Equal(["0: -62.6"], Shown(sweep.Add(Hop(100, 120, -10, -20))));
    }

    [Fact]
    public void Add_ChannelAcrossHopsOutOfOrder_IsReportedOnceItsLastBinIsIn()
    {
        Assert.Empty(_sweep.Add(Hop(100, 110, -30)));
        Assert.Empty(_sweep.Add(Hop(120, 130, -40)));
        Assert.Equal(["0: -30"], Shown(_sweep.Add(Hop(110, 120, -30))));
        Assert.Equal(["1: -40"], Shown(_sweep.Add(Hop(130, 140, -40))));
    }

    [Fact]
    public void Add_BinWiderThanAChannel_ServesEachChannelInIt() =>
        Assert.Equal(["0: -30", "1: -30", "2: -40", "3: -40"], Shown(_sweep.Add(Hop(60, 220, -20, -30, -40, -50))));

    [Fact]
    public void Add_Overflow_MarksOnlyItsOwnChannel() =>
        Assert.Equal(["0: NaN", "1: -30"], Shown(_sweep.Add(Hop(100.001, 140.001, -30, double.NaN, -30, -30))));

    [Fact]
    public void Add_NoPowerAtAll_IsNotAMeasurement()
    {
        const double None = double.NegativeInfinity;

        Assert.Equal(["1: -33"], Shown(_sweep.Add(Hop(100, 140, None, None, None, -30))));
    }

    [Fact]
    public void Add_OverlappingHops_DoNotPassForFullCoverage()
    {
        Assert.Empty(_sweep.Add(Hop(100, 112, -30)));
        Assert.Empty(_sweep.Add(Hop(102, 114, -30)));
        Assert.Empty(_sweep.FinishSweep());
        Assert.False(_sweep.CoversAChannel);
    }

    [Fact]
    public void Add_ChannelMostlyCovered_WaitsForTheNextSweepOnlyTheFirstTime()
    {
        Assert.Empty(_sweep.Add(Hop(102, 122, -30)));
        Assert.Equal(["0: -30", "0: -40"], Shown(_sweep.Add(Hop(102, 122, -40))));
        Assert.Equal(["0: -50"], Shown(_sweep.Add(Hop(102, 122, -50))));
    }

    [Fact]
    public void Add_MaskedBins_AreLeftOut_UnlessTheyAreMostOfTheChannel()
    {
        const double Masked = SweepRow.Masked;
        SweepRow row = Hop(100, 140, Masked, Masked, -30, -30, Masked, Masked, Masked, -30);

        Assert.Equal(["0: -30"], Shown(_sweep.Add(row)));
        Assert.Empty(_sweep.FinishSweep());
        Assert.Equal([1], _sweep.PartlyMeasured);
    }

    [Fact]
    public void Batch_HopsOutOfOrder_BecomeOneRunForEachSweep()
    {
        var batch = new LevelBatch();

        Assert.Empty(batch.Add([new(2, -3), new(0, -1), new(1, -2)]));
        Assert.Equal(["0: -1", "1: -2", "2: -3"], Shown(batch.Add([new(1, -5)])));
        Assert.Equal(["1: -5"], Shown(batch.Take()));
    }

    [SharedTheory]
    [InlineData("rtl_power-wideband-nan.csv", 2148, 32, 6, 24e6, 1023999968)]
    [InlineData("rtl_power-80-1000mhz-one-bin.csv", 6440, 1, 7, 80e6, 1000e6)]
    [InlineData("rtl_power-fm-one-hop.csv", 299, 128, 299, 76.45e6, 76.55e6)]
    [InlineData("rtl_power-906mhz-setup1.csv", 450, 2, 450, 906.75e6, 907e6)]
    [InlineData("hackrf_sweep-2300-2500mhz.csv", 40, 51, 1, 2300e6, 2500e6)]
    [InlineData("hackrf_sweep-0-6ghz.csv", 1200, 5, 1, 0, 6000e6)]
    [InlineData("soapy_power-manual-example.csv", 4, 6, 1, 88e6, 98.24e6)]
    public void Add_RealRecording_ReportsEachChannelOncePerSweep(
        string file, int rowCount, int bins, int sweeps, double lowHz, double highHz)
    {
        const int Covered = 37;
        List<SweepRow> rows = ReadRows(file);
        var sweep = new SweepChanneliser(new BandPlan(rows[0].LowHz, (highHz - lowHz) / Covered, Covered + 3, 1));

        List<ChannelLevel> levels = [.. rows.SelectMany(sweep.Add), .. sweep.FinishSweep()];

        Assert.Equal((rowCount, sweeps), (rows.Count, sweep.FinishedSweeps));
        Assert.All(rows, row => Assert.Equal(bins, row.BinsDb.Length));
        var reportsByChannel = levels.CountBy(level => level.Channel);
        Assert.Equal(Enumerable.Range(0, Covered), reportsByChannel.Select(count => count.Key).Order());
        Assert.All(reportsByChannel, count => Assert.Equal(sweeps, count.Value));
    }

    [SharedFact]
    public void Add_RealOverflows_EachMarksItsChannel()
    {
        List<SweepRow> rows = ReadRows("rtl_power-wideband-nan.csv");
        var binForBin = new SweepChanneliser(new BandPlan(rows[0].LowHz, rows[0].BinHz, 358 * 32, 1));

        int overflows = rows.SelectMany(binForBin.Add).Count(level => float.IsNaN(level.Db));

        Assert.Equal(rows.Sum(row => row.BinsDb.Count(double.IsNaN)), overflows);
        Assert.InRange(overflows, 100, 141);
    }

    private static List<SweepRow> ReadRows(string file)
    {
        using var source = TextInput.Open(Repository.Shared($"data/sweeps/{file}"));
        return [.. LineReader.Read(source).Select(line => SweepRowParser.Parse(line)!)];
    }

    private static SweepRow Hop(double lowHz, double highHz, params double[] binsDb) => new(TimeSpan.Zero, lowHz, highHz, binsDb);

    internal static string[] Shown(IEnumerable<ChannelLevel> levels) =>
        [.. levels.Select(level => $"{level.Channel}: {level.Db:0.#}")];
}
