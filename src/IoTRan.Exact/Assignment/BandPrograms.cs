using Google.OrTools.LinearSolver;
using IoTRan.Exact.Solving;
using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Exact.Assignment;

/// <summary>Each station's band, and what is proven about the dearest band's cost (Z) in metres.</summary>
internal sealed record ProvenBands(int[] BandOf, Proof Proof);

/// <summary>The paper's integer program for the sensing assignment, and its linear relaxation with rounding.</summary>
internal static class BandPrograms
{
    /// <summary>Balancing sums is number partitioning: the last hundredth of a percent can take for ever to prove.</summary>
    public const double DefaultGap = 1e-4;

    /// <summary>Always gives a plan: the best one known when the time is up.</summary>
    public static ProvenBands Solve(
        double[] reportCostsM, int bands, TimeSpan timeLimit, double gap = DefaultGap, CancellationToken cancellation = default)
    {
        var deadline = new Deadline(timeLimit);
        bands = Math.Min(bands, reportCostsM.Length);
        double CostM(int[] bandOf) => AssignmentMeasures.WorstBandCostM(reportCostsM, bandOf);

        int[] best = CostBalancing.Assign(reportCostsM, bands, cancellation);
        double boundM = Math.Min(CostM(best), AssignmentMeasures.WorstBandCostBoundM(reportCostsM, bands));
        var start = new Proof(CostM(best), boundM, IsFinished: true);
        if (start.Gap <= gap)
        {
            return new ProvenBands(best, start);
        }

        using Solver solver = Solvers.Integer();
        var model = new BandModel(solver, reportCostsM, bands, cancellation);
        model.StartFrom(best, CostM(best));
        Solver.ResultStatus status = solver.Run(deadline, gap, cancellation);
        if (status.HasSolution())
        {
            best = new[] { Round(model.Shares()), best }.MinBy(CostM)!;
            boundM = Math.Min(CostM(best), Math.Max(boundM, model.BoundM));
        }

        return new ProvenBands(best, new Proof(CostM(best), boundM, status == Solver.ResultStatus.OPTIMAL));
    }

    /// <summary>Null when the linear program was not solved in time.</summary>
    public static ProvenBands? RelaxAndRound(
        double[] reportCostsM, int bands, TimeSpan timeLimit, CancellationToken cancellation = default)
    {
        var deadline = new Deadline(timeLimit);
        using Solver solver = Solvers.Linear();
        var model = new BandModel(solver, reportCostsM, Math.Min(bands, reportCostsM.Length), cancellation);
        if (solver.Run(deadline, gap: 0, cancellation) != Solver.ResultStatus.OPTIMAL)
        {
            return null;
        }

        int[] bandOf = Round(model.Shares());
        double costM = AssignmentMeasures.WorstBandCostM(reportCostsM, bandOf);
        return new ProvenBands(bandOf, new Proof(costM, Math.Min(costM, model.BoundM), IsFinished: true));
    }

    /// <summary>By falling share, a station without a band takes one that is short of its quota.</summary>
    private static int[] Round(double[][] shares)
    {
        int[] vacancies = BandQuotas.Even(shares.Length, shares[0].Length);
        var bandOf = new int?[shares.Length];
        IEnumerable<(int, int, double)> pairs = shares
            .SelectMany((ofStation, station) => ofStation.Select((share, band) => (station, band, share)))
            .OrderByDescending(pair => pair.share);
        foreach ((int station, int band, _) in pairs)
        {
            if (bandOf[station] is null && vacancies[band] > 0)
            {
                bandOf[station] = band;
                vacancies[band]--;
            }
        }

        return Array.ConvertAll(bandOf, band => band!.Value);
    }
}
