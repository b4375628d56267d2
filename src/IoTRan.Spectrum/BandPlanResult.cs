using IoTRan.Radio;
using IoTRan.Spectrum.Assignment;

namespace IoTRan.Spectrum;

/// <summary>The band that each station senses, and how far stations then are from the nearest sensor of each band.</summary>
public sealed class BandPlanResult
{
    public BandPlanResult(BandProblem problem, int[] bandOf, Proof? proof = null)
    {
        Bands = problem.StationIds.Zip(bandOf).ToDictionary();
        IsValid =
            !AssignmentChecker.Violations([.. bandOf.Cast<int?>()], problem.SensedBands, problem.StationIds).Any();
        (MeanDistanceM, WorstDistanceM) = AssignmentMeasures.Distances(problem.Positions, bandOf);
        (MeanDistanceBoundM, WorstDistanceBoundM) =
            AssignmentMeasures.DistanceBounds(problem.Positions, problem.SensedBands);
        WorstBandCostM = AssignmentMeasures.WorstBandCostM(problem.ReportCostsM, bandOf);
        WorstBandCostBoundM =
            proof?.Bound ?? AssignmentMeasures.WorstBandCostBoundM(problem.ReportCostsM, problem.SensedBands);
        Proof = proof;
    }

    /// <summary>By station, its band from 0.</summary>
    public IReadOnlyDictionary<string, int> Bands { get; }

    /// <summary>Every band is sensed, and no two bands differ by more than one sensor.</summary>
    public bool IsValid { get; }

    /// <summary>The mean over all stations and bands.</summary>
    public double MeanDistanceM { get; }

    /// <summary>No plan has a lower mean.</summary>
    public double MeanDistanceBoundM { get; }

    /// <summary>The greatest over all stations and bands.</summary>
    public double WorstDistanceM { get; }

    /// <summary>No plan has a lower worst distance.</summary>
    public double WorstDistanceBoundM { get; }

    /// <summary>The paper's Z: all stations' distances to a band's sensors, summed, for the dearest band.</summary>
    public double WorstBandCostM { get; }

    /// <summary>No plan has a lower Z.</summary>
    public double WorstBandCostBoundM { get; }

    /// <summary>Null unless a solver made the plan.</summary>
    public Proof? Proof { get; }
}
