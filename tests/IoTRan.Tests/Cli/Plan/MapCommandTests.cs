using IoTRan.Tests.Support;
using SkiaSharp;

namespace IoTRan.Tests.Cli.Plan;

public sealed class MapCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Map_BothFormats_WritesEveryCellAndALabelledImage()
    {
        CommandRun run = await MapAsync(Samples.Energy, "0", "--out", Named("map.csv"), "--out", Named("map.png"), "--json");

        string[] lines = await File.ReadAllLinesAsync(Named("map.csv"));
        Assert.Equal("x,y,dbm", lines[0]);
        Assert.Equal((int)run.Json["columns"]! * (int)run.Json["rows"]!, lines.Length - 1);
        using var image = SKBitmap.Decode(Named("map.png"));
        Assert.Contains(image.Pixels.Take(45 * image.Width), titlePixel => titlePixel.Red < 100);
        Assert.Equal("Roboto", ScottPlot.Fonts.GetTypeface(ScottPlot.Fonts.Default, bold: false, italic: false).FamilyName);
    }

    [Fact]
    public async Task Map_ChannelThatNobodyMeasures_ExitsTwoAndWritesNothing()
    {
        CommandRun run = await MapAsync(Samples.Energy, "7", "--out", Named("map.csv"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no station measures channel 7", run.Error);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Theory]
    [InlineData("./energy.csv", "also an input")]
    [InlineData("map.jpg", "ends in .csv or .png")]
    [InlineData("missing/map.csv", "a folder that exists")]
    public async Task Map_UnusableOutput_IsRefused(string name, string fault)
    {
        File.Copy(Samples.Energy, Named("energy.csv"));

        CommandRun run = await MapAsync(Named("energy.csv"), "0", "--out", Named(name));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(fault, run.Error);
    }

    private static Task<CommandRun> MapAsync(string energy, string channel, params string[] options) =>
        CommandRun.OfAsync(["map", "--stations", Samples.Stations, "--energy", energy, "--channel", channel, .. options]);

    private string Named(string name) => Path.Combine(_folder.Path, name);
}
