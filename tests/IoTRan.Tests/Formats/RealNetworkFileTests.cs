using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Tests.Formats;

/// <summary>Channel lists, presets and neighbour lists.</summary>
public sealed class RealNetworkFileTests
{
    private const string Placed = """ "stations": [{"id": "a", "x": 0, "y": 0}] """;
    private const string Preset = """ "spectrum": {"preset": "EU868"} """;

    [Theory]
    [InlineData("EU868", 8, 868.1e6, 867.9e6)]
    [InlineData("US915", 64, 902.3e6, 914.9e6)]
    public void APreset_HasLoRaWansChannels_AndPassesAsAList(string preset, int channels, double firstHz, double lastHz)
    {
        BandPlan plan = new SpectrumSettings { Preset = preset }.ToBandPlan();

        Assert.Equal((channels, firstHz, lastHz), (plan.Channels, plan.CentreHz(0), plan.CentreHz(channels - 1)));
        Assert.All(SpectrumValidator.Check(plan.ToSpectrum()), Assert.Null);
        Assert.Equal(plan, plan.ToSpectrum().ToBandPlan());
    }

    [Theory]
    [InlineData("""{"preset": "EU433"}""", "spectrum.preset")]
    [InlineData("""{"preset": "EU868", "channels": 8}""", "two ways")]
    [InlineData("""{"preset": "EU868", "channels_per_band": 9}""", "from 1 to 8")]
    [InlineData("""{"channel_list": [{"centre_hz": 5}]}""", "channel_list[0].width_hz")]
    [InlineData(
        """
        {"channel_list": [
          {"centre_hz": 100, "width_hz": 100}, {"centre_hz": 200, "width_hz": 100}, {"centre_hz": 60, "width_hz": 2}]}
        """,
        "channel_list[2].centre_hz: overlaps channel 0")]
    public void BadChannels_AreNamed(string spectrum, string fault) =>
        Assert.Contains(fault, Assert.Single(FaultsOf($""" "spectrum": {spectrum}, {Placed} """)));

    [Theory]
    [InlineData(""" "stations": [{"id": "a", "neighbours": ["b"]}] """, "\"b\" is no station")]
    [InlineData(""" "radius_m": 5, "stations": [{"id": "a", "neighbours": ["b"]}, {"id": "b"}] """, "radius_m")]
    [InlineData(""" "stations": [{"id": "a", "x": 0, "y": 0, "neighbours": ["b"]}, {"id": "b"}] """, "no position")]
    [InlineData(""" "stations": [{"id": "a", "x": 0, "y": 0, "offset_db": 900}] """, "offset_db")]
    public void BadStations_AreNamed(string stations, string fault) =>
        Assert.Contains(fault, Assert.Single(FaultsOf($"{Preset}, {stations}")));

    [Theory]
    [InlineData(257, 0)]
    [InlineData(258, 1)]
    public void StationsThatAreAllNeighbours_AreRefused_PastTheLimit(int count, int faults)
    {
        string stations = string.Join(',', Enumerable.Range(0, count).Select(id => $$"""{"id": "{{id}}", "x": 8, "y": 47}"""));

        Assert.Equal(faults, FaultsOf($""" {Preset}, "stations": [{stations}] """).Count(fault => fault.Contains("not degrees")));
    }

    [Fact]
    public void ASweep_IsCutIntoListedChannels_WhateverTheirOrderAndWidth()
    {
        var channeliser = new SweepChanneliser(BandPlan.Of([new(1350, 100), new(1100, 200), new(9000, 10)], channelsPerBand: 3));

        var hop = new InputLine(1, "2026-01-01, 00:00:00, 1000, 1400, 100, 1, -80, -80, -10, -60", true);

        List<ChannelLevel> levels = channeliser.Add(SweepRowParser.Parse(hop)!);

        Assert.Equal([-60f, -80f], levels.Select(level => MathF.Round(level.Db, 3)));
    }

    [Theory]
    [InlineData("""{"station": "a", "want": 3}""", "not a list")]
    [InlineData("""{"station": "a", "want": [1, -2]}""", "want[1]")]
    [InlineData("""{"station": "a", "want": [2000000000]}""", "no network has")]
    public void ABadWant_IsNamed(string line, string fault) =>
        Assert.Contains(fault, Assert.Throws<BadLineException>(() => FeedLineParser.Parse(line)).Message);

    private static IReadOnlyList<string> FaultsOf(string fields) =>
        NetworkValidator.FaultsOf(Network.Parser.ParseJson($$"""{"name": "lab", {{fields}}}"""));
}
