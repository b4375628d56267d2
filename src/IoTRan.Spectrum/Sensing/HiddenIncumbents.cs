using System.Numerics.Tensors;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sensing;

/// <summary>
/// An incumbent that a station cannot hear may still stand among its devices, and near neighbours are then likely to hear it.
/// So stations tell each other which bands are loud, and each counts that against a band.
/// </summary>
internal sealed class HiddenIncumbents(int bands)
{
    // A louder incumbent is no more certain, and is more likely to be right beside the neighbour.
    private const float MostRiseDb = 8;
    private const float WorthTellingDb = 3;

    // The share of its rise that counts for a neighbour on the same spot. The station's own ears count for more.
    private const double Trust = 0.6;

    // Of the mean distance to a neighbour: a cell and a half.
    private const double Reach = 1;

    private const int LeastGapMs = 1000;
    private const int RepeatMs = 20_000;
    private const int ForgetMs = 3 * RepeatMs;

    private readonly Dictionary<int, (float[] RisesDb, long AtMs)> _heard = [];
    private float[] _told = new float[bands];
    private long? _toldAtMs;
    private long _reviewAtMs = long.MinValue;

    /// <summary>By band. A new array means news.</summary>
    public float[] PenaltiesDb { get; private set; } = new float[bands];

    public void Receive(int neighbour, BandRises rises, long nowMs)
    {
        // The bands differ while a new plan spreads.
        if (rises.Db.Length == bands)
        {
            _heard[neighbour] = (rises.Db, nowMs);
        }
    }

    /// <summary>Takes the station's own levels, NaN if unmeasured, and gives any news for the neighbours.</summary>
    public BandRises? Step(float[] bandsDbm, IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        if (nowMs < _reviewAtMs)
        {
            return null;
        }

        _reviewAtMs = nowMs + LeastGapMs;
        Weigh(neighbours, nowMs);
        float quietestDbm = bandsDbm.Aggregate(float.MinNumber);
        float[] risesDb = Array.ConvertAll(bandsDbm, dbm => float.IsNaN(dbm) ? 0 : Math.Min(MostRiseDb, dbm - quietestDbm));
        if (nowMs - _toldAtMs >= RepeatMs || risesDb.Zip(_told).Any(band => Math.Abs(band.First - band.Second) >= WorthTellingDb))
        {
            (_told, _toldAtMs) = (risesDb, nowMs);
            return new BandRises(risesDb);
        }

        return null;
    }

    private void Weigh(IReadOnlyList<Neighbour> neighbours, long nowMs)
    {
        var penaltiesDb = new float[bands];
        double reachM = Reach * (neighbours.Average(neighbour => (double?)neighbour.DistanceM) ?? 0);
        foreach (Neighbour neighbour in neighbours)
        {
            if (_heard.TryGetValue(neighbour.Number, out var news) && nowMs - news.AtMs < ForgetMs)
            {
                // Stations with no positions are all equally near.
                double nearness = reachM > 0 ? Math.Exp(-Math.Pow(neighbour.DistanceM / reachM, 2)) : 1.0 / neighbours.Count;
                TensorPrimitives.MultiplyAdd<float>(news.RisesDb, (float)(Trust * nearness), penaltiesDb, penaltiesDb);
            }
        }

        PenaltiesDb = penaltiesDb.AsSpan().SequenceEqual(PenaltiesDb) ? PenaltiesDb : penaltiesDb;
    }
}
