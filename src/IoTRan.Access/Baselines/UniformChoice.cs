using IoTRan.Access.Barring;
using IoTRan.Access.Traffic;

namespace IoTRan.Access.Baselines;

/// <summary>
/// No plan, as in LTE: a device draws a channel at random each time. Any one channel then sees all the devices, each
/// transmitting there with the barring factor divided by the number of channels.
/// </summary>
public sealed class UniformChoice(IActivity activity, int channels)
{
    private readonly BarringPolynomial _allOnOne = activity.Polynomial(new int[activity.Devices]);

    public double CollisionWeight => _allOnOne.CollisionWeight / channels;

    /// <summary>Lets one device a channel through, on average.</summary>
    public static double LteBarring(double meanActive, int channels) => Math.Min(1, channels / meanActive);

    public double Throughput(double barring) => channels * _allOnOne.Throughput(barring / channels);

    /// <summary>The chance that two or more transmit on a given channel.</summary>
    public double CollisionRate(double barring = 1) => _allOnOne.CollidingChannels(barring / channels);

    public double[] SuccessRates(double barring) =>
        Array.ConvertAll(activity.SuccessRates(new int[activity.Devices], barring / channels), rate => channels * rate);
}
