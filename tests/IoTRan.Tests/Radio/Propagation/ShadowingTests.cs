using IoTRan.Radio;
using IoTRan.Radio.Propagation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IoTRan.Tests.Radio.Propagation;

public sealed class ShadowingTests
{
    private const int Samples = 20_000;

    private static readonly UrbanMicrocell Street = new(5.43e9, stationHeightM: 10, terminalHeightM: 1.5);

    [Fact]
    public void TheTableOfQuantiles_AgreesWithTheExactFunction() => Assert.InRange(
        Enumerable.Range(1, 99_999).Select(step => step / 1e5)
            .Max(probability => Math.Abs(NormalQuantiles.At(probability) - Normal.InvCDF(0, 1, probability))),
        0,
        1e-7);

    [Theory]
    [InlineData(3)]
    [InlineData(13)]
    [InlineData(30)]
    [InlineData(200)]
    public void AMosaic_IsCorrelatedAsTheStandardSays_InAnyDirection(double apartM)
    {
        Random random = Seeds.Stream(1);
        (double Here, double There) Draw(int _)
        {
            var mosaic = new RandomMosaic(correlationM: 13, random);
            (double north, double east) = Math.SinCos(Math.Tau * random.NextDouble());
            var there = new Position(500 + (apartM * east), 700 + (apartM * north));
            return (mosaic.NormalAt(new(500, 700)), mosaic.NormalAt(there));
        }

        (double Here, double There)[] pairs = [.. Enumerable.Range(0, Samples).Select(Draw)];

        double correlation = Correlation.Pearson(pairs.Select(pair => pair.Here), pairs.Select(pair => pair.There));
        Assert.Equal(Math.Exp(-apartM / 13), correlation, tolerance: 0.03);
    }

    [Fact]
    public void OneLink_HasTheLossesOfAnUncorrelatedOne_AndSharesItsTerrainWithOthersFromThatPlace()
    {
        Random random = Seeds.Stream(1);
        (double West, double East) Draw(int _)
        {
            var terrain = new Terrain(random);
            double LossTo(double x) =>
                new Shadowing(terrain.EndAt(new(x, 0)), random).LossDb(Street, terrain.EndAt(new(0, 0)));
            return (LossTo(-2000), LossTo(2000));
        }

        (double West, double East)[] links = [.. Enumerable.Range(0, Samples / 4).Select(Draw)];
        double[] independent = [.. Enumerable.Range(0, Samples).Select(_ => Street.DrawLossDb(2000, random))];

        Assert.Equal(independent.Mean(), links.Select(link => link.West).Mean(), tolerance: 0.4);
        Assert.Equal(
            independent.StandardDeviation(), links.Select(link => link.West).StandardDeviation(), tolerance: 0.3);
        Assert.Equal(
            Shadowing.TerrainShare / 2,
            Correlation.Pearson(links.Select(link => link.West), links.Select(link => link.East)),
            tolerance: 0.05);
    }
}
