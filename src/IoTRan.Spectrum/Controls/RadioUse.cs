using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Controls;

/// <summary>What a station knows of its radio, as against what it has ordered.</summary>
/// <param name="Confirmed">Those of the station's channels that its radio has said it is on.</param>
/// <param name="Possible">All that its radio may be on: the station's channels, and any it has yet to leave.</param>
/// <param name="IsUnknown">The radio has yet to say where it is, so it may be on any other too.</param>
/// <param name="IsAwaited">An order has not been confirmed, and has not expired.</param>
public readonly record struct RadioUse(ChannelSet Confirmed, ChannelSet Possible, bool IsUnknown, bool IsAwaited)
{
    public bool MayBeOn(int channel) => IsUnknown || Possible.Contains(channel);

    /// <summary>The channels that an operator has ruled out, and that the radio is not known to be off.</summary>
    public ChannelSet ForbiddenUnder(StationSetup setup)
    {
        if (setup.Controls.IsDrained)
        {
            return IsUnknown ? setup.Settings.Plan.Numbers : Possible;
        }

        ChannelSet forbidden = IsUnknown ? setup.Controls.Blocked : Possible.Intersect(setup.Controls.Blocked);
        if (setup.Settings.ReservedChannel is { } reserved && Possible.Contains(reserved))
        {
            forbidden = forbidden.Union(ChannelSet.Of(reserved));
        }

        return setup.Settings.Allowed is { } allowed ? forbidden.Union(Possible.Except(allowed)) : forbidden;
    }
}
