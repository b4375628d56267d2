using IoTRan.Emulator.Worlds;
using IoTRan.Radio;
using IoTRan.Radio.Propagation;

namespace IoTRan.Emulator.Access;

/// <summary>What one packet from each device, in each band, does to the incumbents that are on.</summary>
internal sealed class IncumbentExposure
{
    // Devices further away add about 2% to the mean, and would take thirty times as long to count.
    private const double ReachM = 1000;

    private readonly World _world;
    private readonly EventPlacement _placement;
    private readonly (double SumOfInr, int Harmed)[][] _byBand;

    public IncumbentExposure(World world, EventPlacement placement, CancellationToken cancellation)
    {
        _world = world;
        _placement = placement;
        _byBand = [.. Enumerable.Range(0, world.Plan.Bands).Select(_ => new (double, int)[placement.Devices.Length])];
        foreach (int incumbent in Enumerable.Range(0, world.Incumbents.Count).Where(world.IsOn))
        {
            cancellation.ThrowIfCancellationRequested();
            Toggle(incumbent);
        }

        world.Toggled += Toggle;
    }

    public int IncumbentsOn { get; private set; }

    /// <summary>The sum over incumbents of its power over their noise, and how many get it above the threshold.</summary>
    public ref readonly (double SumOfInr, int Harmed) Of(int device, int channel) =>
        ref _byBand[_world.Plan.BandOf(channel)][device];

    private void Toggle(int number)
    {
        Incumbent incumbent = _world.Incumbents[number];
        int sign = _world.IsOn(number) ? 1 : -1;
        double noiseMw = Decibels.ToLinear(_world.Scenario.NoiseDbm) * incumbent.Bands * _world.Plan.ChannelsPerBand;
        double thresholdMw = Decibels.ToLinear(_world.Scenario.ThresholdDbm);
        IncumbentsOn += sign;
        Shadowing shadowing = _world.Links.Around(number);
        ReadOnlySpan<LinkEnd> devices = _placement.Devices;
        for (int device = 0; device < devices.Length; device++)
        {
            if (devices[device].Position.SquaredDistanceM2(incumbent.Position) > ReachM * ReachM)
            {
                continue;
            }

            double powerMw = _placement.MeanMwAt(shadowing, device);
            for (int band = incumbent.FirstBand; band < incumbent.FirstBand + incumbent.Bands; band++)
            {
                _byBand[band][device].SumOfInr += sign * powerMw / noiseMw;
                _byBand[band][device].Harmed += powerMw > thresholdMw ? sign : 0;
            }
        }
    }
}
