using IoTRan.Radio;

namespace IoTRan.Access.Model;

/// <summary>Each device's channel (or preamble), and the probability with which an active device transmits.</summary>
/// <param name="ChannelOf">By device.</param>
/// <param name="Channels">The papers' L. Some may be unused.</param>
/// <param name="Barring">The barring factor eps. 1 bars nobody.</param>
public sealed record AccessPlan(int[] ChannelOf, int Channels, double Barring = 1)
{
    public const int NoChannel = -1;

    /// <summary>What makes the plan unfit to send to so many devices. Empty if nothing does.</summary>
    public IEnumerable<string> Faults(int devices)
    {
        if (ChannelOf.Length != devices)
        {
            yield return $"the plan is for {ChannelOf.Length} devices, and there are {devices}";
        }

        foreach (Violation violation in Violations(device => $"{device}").DistinctBy(violation => violation.Kind))
        {
            yield return violation.Message;
        }
    }

    public IEnumerable<Violation> Violations(Func<int, string> idOf)
    {
        foreach ((int device, int channel) in ChannelOf.Index().Where(device => device.Item < 0 || device.Item >= Channels))
        {
            string id = idOf(device);
            yield return channel == NoChannel
                ? new("no_channel", id, $"device \"{id}\" has no channel")
                : new("out_of_range", id, $"device \"{id}\" has channel {channel}, and the channels are 0 to {Channels - 1}");
        }

        if (Barring is not (> 0 and <= 1))
        {
            yield return new("barring", null, $"the barring factor {Barring} is not above 0 and at most 1");
        }
    }
}
