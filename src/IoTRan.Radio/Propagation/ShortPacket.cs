using MathNet.Numerics;

namespace IoTRan.Radio.Propagation;

/// <summary>A packet that fills one time slot, and its chance of being lost: the finite-blocklength approximation.</summary>
public sealed record ShortPacket(int Bits = 800, double BandwidthHz = 5e6, double SlotSeconds = 125e-6)
{
    public const double UsualTargetError = 1e-5;

    private const double LowestSinr = 1e-30;
    private const double HighestSinr = 1e30;

    /// <summary>How much more signal the band's receivers need than the best possible code would.</summary>
    public double ReceiverLossDb { get; init; }

    public double ChannelUses => BandwidthHz * SlotSeconds;

    /// <param name="sinr">Signal over interference plus noise, as a ratio of powers.</param>
    public double ErrorProbability(double sinr)
    {
        if (sinr <= 0)
        {
            return 1;
        }

        sinr /= ReceiverLossDb == 0 ? 1 : Decibels.ToLinear(ReceiverLossDb);
        double spareNats = (ChannelUses * Math.Log(1 + sinr)) - (Bits * Math.Log(2));
        double dispersion = 1 - (1 / ((1 + sinr) * (1 + sinr)));

        // One minus the normal distribution would round to 0 long before the errors that matter here.
        return SpecialFunctions.Erfc(spareNats / Math.Sqrt(2 * ChannelUses * dispersion)) / 2;
    }

    /// <summary>The least SINR, to the last digit, at which the error is within the target. Infinite if none is.</summary>
    public double ThresholdSinr(double targetError)
    {
        double failing = LowestSinr;
        double passing = HighestSinr;
        if (ErrorProbability(passing) > targetError)
        {
            return double.PositiveInfinity;
        }

        while (Math.Sqrt(failing * passing) is var middle && middle > failing && middle < passing)
        {
            (failing, passing) = ErrorProbability(middle) > targetError ? (middle, passing) : (failing, middle);
        }

        return passing;
    }
}
