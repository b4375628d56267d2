using IoTRan.Access.Barring;
using IoTRan.Access.Model;

namespace IoTRan.Access.Traffic;

/// <summary>The whole law of which devices are active together, which throughput needs and pair weights do not give.</summary>
public interface IActivity
{
    int Devices { get; }

    /// <summary>The mean number of active devices in a slot.</summary>
    double MeanActive { get; }

    /// <summary>How full the plan's channels get, and so its throughput at any barring factor.</summary>
    BarringPolynomial Polynomial(int[] channelOf);

    /// <summary>By device, the share of its activations that get through. NaN for one that is never active.</summary>
    double[] SuccessRates(int[] channelOf, double barring);

    /// <summary>The plan is copied.</summary>
    IThroughputGains Gains(AccessPlan plan);
}

/// <summary>
/// A plan being changed under one barring factor, with the paper's Q: the throughput that a device adds to a channel.
/// </summary>
public interface IThroughputGains
{
    /// <summary>Fills in, for each channel, what the device would add to the others there.</summary>
    void Fill(int device, Span<double> gains);

    void Move(int device, int channel);
}
