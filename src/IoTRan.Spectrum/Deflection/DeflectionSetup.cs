using IoTRan.Radio;
using MathNet.Numerics.LinearAlgebra;

namespace IoTRan.Spectrum.Deflection;

/// <summary>
/// The paper's model for analysing diffusion: all stations sense one channel, unclipped, and weigh their neighbours equally.
/// A sample is the square of a real Gaussian, with the noise power as its unit.
/// </summary>
/// <param name="Graph">Who combines with whom.</param>
/// <param name="Snr">The incumbent's power over the noise's (s), the same at every station. Not in dB.</param>
/// <param name="Step">How fast a weight adapts (mu).</param>
/// <param name="Smoothing">How much of the smoothed energy a round keeps (zeta).</param>
public sealed record DeflectionSetup(NeighbourGraph Graph, double Snr, double Step = 0.01, double Smoothing = 0.95)
{
    public const int GridSide = 3;
    public const double GridStepM = 100;

    /// <summary>The paper's test network, a grid.</summary>
    public static NeighbourGraph NineStations(double radiusM)
    {
        Position OnGrid(int station) => new(GridStepM * (station % GridSide), GridStepM * (station / GridSide));
        return new NeighbourGraph([.. Enumerable.Range(0, GridSide * GridSide).Select(OnGrid)], radiusM);
    }

    /// <summary>The paper's W.</summary>
    public Matrix<double> CombiningMatrix()
    {
        Matrix<double> combining = Matrix<double>.Build.Dense(Graph.Count, Graph.Count);
        for (int station = 0; station < Graph.Count; station++)
        {
            int[] heard = [station, .. Graph.NeighboursOf(station)];
            foreach (int other in heard)
            {
                combining[station, other] = 1.0 / heard.Length;
            }
        }

        return combining;
    }
}
