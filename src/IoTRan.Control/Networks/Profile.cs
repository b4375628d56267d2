using IoTRan.Access.Live;
using IoTRan.Api.V1;
using IoTRan.Control.Slots;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Stations;
using IoTRan.Uplink.Planning;

namespace IoTRan.Control.Networks;

/// <summary>The method of each loop.</summary>
internal sealed record Profile(
    AssignmentMethod Assignment,
    SensingMethod Sensing,
    AllocationMethod Allocation,
    SlotMethod Slots,
    LiveMethod Access,
    UplinkMethod Uplink)
{
    /// <summary>What we would deploy.</summary>
    public static Profile Tuned { get; } = new(
        AssignmentMethod.Coverage,
        SensingMethod.Rotating,
        AllocationMethod.Ladder,
        SlotMethod.Search,
        LiveMethod.Anneal,
        UplinkMethod.Prices);

    /// <summary>The papers' own methods.</summary>
    public static Profile Paper { get; } = new(
        AssignmentMethod.Kmeans,
        SensingMethod.Diffusion,
        AllocationMethod.Fast,
        SlotMethod.SigSdp,
        LiveMethod.PairwiseBcd,
        UplinkMethod.Paper);

    /// <summary>The methods that the network names, and its profile's for the rest.</summary>
    public static Profile Of(Network valid)
    {
        Profile profile = valid.Profile == "paper" ? Paper : Tuned;
        return new Profile(
            Named(valid.Assignment, profile.Assignment),
            Named(valid.Sensing, profile.Sensing),
            Named(valid.Allocation, profile.Allocation),
            Named(valid.Slots?.Method, profile.Slots),
            Named(valid.Access?.Method, profile.Access),
            Named(valid.Uplink?.Method, profile.Uplink));
    }

    private static T Named<T>(string? name, T otherwise)
        where T : struct, Enum => Enum.GetValues<T>().FirstOrDefault(method => method.ToName() == name, otherwise);
}
