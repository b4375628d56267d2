using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Spectrum.Sharing;

/// <summary>What the operator and the demand leave a station to choose from.</summary>
/// <param name="Choices">Allowed, and not blocked.</param>
/// <param name="Pinned">Among the choices.</param>
/// <param name="Demand">In force.</param>
/// <param name="SetDemand">In the network file.</param>
public sealed record ChannelRules(ChannelSet Choices, ChannelSet Pinned, int Demand, int SetDemand)
{
    public static ChannelRules Of(StationSetup setup, int demand)
    {
        ChannelSet allowed = setup.Settings.Allowed ?? setup.Settings.Plan.Numbers;
        ChannelSet choices = setup.Controls.IsDrained ? ChannelSet.Empty : allowed.Except(setup.Controls.Blocked);
        return new ChannelRules(choices, setup.Controls.Pinned.Intersect(choices), demand, setup.Demand);
    }

    /// <summary>Whether some of these channels must be given up, whatever the mode.</summary>
    public bool Forbid(ChannelSet channels) => !channels.IsSubsetOf(Choices) || channels.Count > Math.Max(Demand, Pinned.Count);
}
