using IoTRan.Access.Model;
using IoTRan.Access.Planning;

namespace IoTRan.Access.Live;

/// <summary>
/// Replans from the plan in force, and moves few devices. A move whose gain stands well clear of the estimate's noise is always
/// made. Of those that only pay the price of moving, the best are made, up to a small share of the devices.
/// </summary>
internal sealed class GentleReplan(ActivityEstimate estimate, int channels, CancellationToken cancellation)
{
    /// <summary>Until then a device's place rests on little, so it adds more to the share that may move.</summary>
    public const int SettlingEpochs = 8;

    private const double SettledShare = 0.025;
    private const int LeastAllowance = 2;

    // In standard errors of a gain, times the move price: so 2.4 and 0.4 at the usual price.
    private const double ClearErrors = 12;
    private const double LeastErrors = 2;

    // Each pair also weighs this share of what it would if its devices woke independently.
    private const double BackgroundShare = 0.2;

    private readonly double[] _background =
        Array.ConvertAll(estimate.Devices, device => Math.Sqrt(BackgroundShare) * device.ActiveChance);

    /// <summary>Evens out a plan that is about to move most devices anyway.</summary>
    public int[] Spread(int[] planned) => Descend(planned, MoveCost.Free);

    /// <param name="inForce">Left unchanged.</param>
    /// <param name="movePrice">What moving a device must gain, as a share of W per device.</param>
    /// <param name="orderPrice">What it must gain in any case, to pay for the order.</param>
    public int[] Replan(int[] inForce, double movePrice, double orderPrice)
    {
        if (inForce.Length == 0)
        {
            return inForce;
        }

        // Weights are counts of rare events, so the variance of a sum of them is that sum divided by the slots.
        double seenSlots = Math.Max(1, estimate.Devices.Max(device => device.SeenSlots));
        double ErrorOf(int device) => Math.Sqrt(estimate.Weights.RowSum(device) / channels / seenSlots);

        double weightPerDevice = estimate.Weights.Weight(inForce) / inForce.Length;
        Func<int, double> PriceAt(double errors) =>
            device => Math.Max(orderPrice, movePrice * Math.Max(weightPerDevice, errors * ErrorOf(device)));

        int[] clear = Descend(inForce, new MoveCost(PriceAt(ClearErrors)));
        int moved = clear.Zip(inForce).Count(channel => channel.First != channel.Second);
        return Descend(clear, new MoveCost(PriceAt(LeastErrors), Allowance() - moved));
    }

    private int Allowance()
    {
        static double ShareOf(DeviceHistory device) =>
            Math.Max(SettledShare, (1.0 / Math.Max(1, device.Epochs)) - (1.0 / SettlingEpochs));

        // Rounded first, as the sum of 200 shares of 0.025 can fall just short of 5.
        return Math.Max(LeastAllowance, (int)Math.Round(estimate.Devices.Sum(ShareOf), digits: 6));
    }

    private int[] Descend(int[] start, MoveCost cost) =>
        PricedDescent.Replan(estimate.Weights, _background, channels, start, cost, cancellation);
}
