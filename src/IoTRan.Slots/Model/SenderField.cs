using System.Numerics;
using IoTRan.Radio;

namespace IoTRan.Slots.Model;

/// <summary>A device that is sending. NearPower is what a station at the same spot would receive, over the noise.</summary>
public readonly record struct Sender(double X, double Y, double HeightM, double NearPower)
{
    public static Sender At(Site site, double powerDbm, SlotParameters parameters) => new(
        site.X,
        site.Y,
        site.ElevationM ?? 0,
        Decibels.ToLinear(powerDbm + parameters.Path.GainDb(0) - parameters.NoiseDbm));

    public double PowerAt(Site receiver, double pathExponent)
    {
        double distanceM =
            double.Hypot(double.Hypot(X - receiver.X, Y - receiver.Y), HeightM - (receiver.ElevationM ?? 0));
        return NearPower * Math.Pow(distanceM + 1, -pathExponent);
    }
}

/// <summary>
/// Devices that send at once. Their sum at a station is exact, with no cut-off, and so is worked out in vectors.
/// </summary>
public sealed class SenderField
{
    private readonly double _pathExponent;
    private readonly double[] _xs;
    private readonly double[] _ys;
    private readonly double[] _heightsM;
    private readonly double[] _nearPowers;

    public SenderField(Sender[] senders, double pathExponent)
    {
        // Padded to whole vectors with silent senders.
        int vectors = (senders.Length + Vector<double>.Count - 1) / Vector<double>.Count;
        Array.Resize(ref senders, vectors * Vector<double>.Count);
        _pathExponent = pathExponent;
        _xs = Array.ConvertAll(senders, sender => sender.X);
        _ys = Array.ConvertAll(senders, sender => sender.Y);
        _heightsM = Array.ConvertAll(senders, sender => sender.HeightM);
        _nearPowers = Array.ConvertAll(senders, sender => sender.NearPower);
    }

    public double PowerAt(Site receiver)
    {
        var x = new Vector<double>(receiver.X);
        var y = new Vector<double>(receiver.Y);
        var heightM = new Vector<double>(receiver.ElevationM ?? 0);
        Vector<double> sum = Vector<double>.Zero;
        for (int first = 0; first < _nearPowers.Length; first += Vector<double>.Count)
        {
            Vector<double> dx = new Vector<double>(_xs, first) - x;
            Vector<double> dy = new Vector<double>(_ys, first) - y;
            Vector<double> dz = new Vector<double>(_heightsM, first) - heightM;
            Vector<double> logDistance =
                Vector.Log(Vector.SquareRoot((dx * dx) + (dy * dy) + (dz * dz)) + Vector<double>.One);
            sum += new Vector<double>(_nearPowers, first) * Vector.Exp(logDistance * -_pathExponent);
        }

        return Vector.Sum(sum);
    }
}
