using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Finds the settings that do not go with a network's way of sharing its channels.</summary>
internal static class SharingValidator
{
    public const string Shared = "shared";
    public const string Exclusive = "exclusive";

    // Stations tell one another a figure for every channel.
    private const int MostSharedChannels = 256;
    private const uint LongestWaitMs = 600_000;
    private const uint LongestCheckMs = 86_400_000;

    public static NetworkFault?[] Check(Network network)
    {
        string[] ways = [Shared, Exclusive, NetworkValidator.Reuse];
        if (FieldRules.OneOf("sharing", network.HasSharing, network.Sharing, ways) is { } unknown)
        {
            return [unknown];
        }

        // A misspelt preset leaves the default open.
        if (!network.HasSharing && SpectrumValidator.CountOf(network.Spectrum) is null)
        {
            return [];
        }

        return network.IsShared() ? CheckShared(network) : CheckExclusive(network);
    }

    private static NetworkFault?[] CheckShared(Network network)
    {
        int? channels = SpectrumValidator.CountOf(network.Spectrum);
        MoveSettings moves = network.Moves ?? new MoveSettings();
        return
        [
            channels > MostSharedChannels
                ? new("sharing", $"a shared network has at most {MostSharedChannels} channels, and this one has {channels}. "
                    + $"Give fewer, \"{Exclusive}\" or \"{NetworkValidator.Reuse}\".")
                : null,
            OnlyIn(Exclusive, "allocation", network.HasAllocation),
            OnlyIn(Exclusive, "sensing", network.HasSensing),
            OnlyIn(Exclusive, "assignment", network.HasAssignment),
            OnlyIn(Exclusive, "hold_off_ms", network.HasHoldOffMs),
            OnlyIn(Exclusive, "slots.channel", network.Slots is { HasChannel: true }),
            FieldRules.Within("moves.wait_ms", moves.HasWaitMs, moves.WaitMs, 0, LongestWaitMs),
            FieldRules.Within("moves.check_ms", moves.HasCheckMs, moves.CheckMs, 0, LongestCheckMs),
            FieldRules.Within("moves.return_ms", moves.HasReturnMs, moves.ReturnMs, 1, LongestCheckMs),
            !moves.Approval && (moves.HasCheckMs || moves.HasReturnMs)
                ? new("moves", "check_ms and return_ms mean nothing without \"approval\": true. Leave them out.")
                : null,
        ];
    }

    private static NetworkFault?[] CheckExclusive(Network network)
    {
        NetworkFault? moves = OnlyIn(Shared, "moves", network.Moves is not null);
        if (network.Sharing == NetworkValidator.Reuse)
        {
            return
            [
                moves,
                OnlyIn(Exclusive, "allocation", network.HasAllocation),
                CheckSensing(network, "to reuse channels,"),
                network.Spectrum.Standard() is { } standard ? CheckOverlap(network.Spectrum, standard) : null,
            ];
        }

        return network.Spectrum.Standard() is { } band
            ? [moves, CheckSensing(network, $"in {band.Name}"), CheckOverlap(network.Spectrum, band)]
            : [moves];
    }

    private static NetworkFault? OnlyIn(string sharing, string path, bool given) => given
        ? new(path, $"means nothing unless the network is {sharing}. Leave it out, or give \"sharing\": \"{sharing}\".")
        : null;

    // The other methods share several bands out among neighbours, and would infer levels for numbers that are no channels.
    private static NetworkFault? CheckSensing(Network network, string where)
    {
        bool isRotating = network.HasSensing
            ? network.Sensing == "rotating"
            : !network.HasProfile || network.Profile == NetworkDefaults.Profile;
        return isRotating ? null : new(
            network.HasSensing ? "sensing" : "profile",
            $"{where} each radio measures all its channels itself. Give \"sensing\": \"rotating\".");
    }

    // Permits keep channel numbers apart, so two numbers must never mean the same frequency.
    private static NetworkFault? CheckOverlap(SpectrumSettings spectrum, StandardBand band)
    {
        ChannelSet allowed = spectrum.AllowedChannels()!.Intersect(band.Channels);
        foreach ((int lower, int higher) in allowed.Zip(allowed.Skip(1)))
        {
            if (band.Channel(lower).ShareOf(band.Channel(higher)) > 0)
            {
                return new(
                    "spectrum.allowed",
                    $"channels {lower} and {higher} overlap, so they cannot be exclusive. Leave one of them out, "
                    + $"or give \"sharing\": \"{Shared}\".");
            }
        }

        return null;
    }
}
