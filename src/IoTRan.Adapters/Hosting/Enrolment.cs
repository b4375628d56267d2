using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Adapters.Hosting;

/// <summary>
/// Makes stations of the real networks that an adapter has found, in a network whose moves need approval.
/// </summary>
internal static class Enrolment
{
    private const string Band = "802.15.4";

    // Those that Wi-Fi on 1, 6 and 11 leaves. So does 26, but many devices send weakly there, or not at all.
    private static readonly uint[] ClearOfWifi = [15, 20, 25];

    /// <param name="before">Null if there is no such network.</param>
    /// <param name="settings">Names it.</param>
    /// <param name="found">Each with its channel.</param>
    /// <exception cref="BadInputException">The network is of another kind.</exception>
    public static Network Enrol(Network? before, AdapterSettings settings, IReadOnlyList<RadioState> found)
    {
        IEnumerable<uint> allowed = settings.Allowed.Count > 0
            ? settings.Allowed
            : ClearOfWifi.Union(found.Select(radio => radio.Channel)).Order();
        Network network = before?.Clone()
            ?? new Network { Name = settings.Network, Spectrum = new() { Preset = Band, Allowed = { allowed } } };
        if (network.Spectrum.Preset != Band || !network.IsShared())
        {
            throw new BadInputException(
                $"{network.Name} is not a shared network in the band {Band}. Name another, which is then created.");
        }

        // Left out, they stay as they are, even if an operator changes them meanwhile.
        network.Controls = null;
        network.Moves ??= new MoveSettings();
        network.Moves.Approval = true;
        string[] known = [.. network.Stations.Select(station => station.Id)];
        foreach (string id in found.Select(radio => radio.Station).Except(known))
        {
            // Neither system says whom it hears, so with no position it is taken to hear all the others.
            network.Stations.Add(new Station { Id = id, Neighbours = { network.Stations.Select(other => other.Id) } });
        }

        return network;
    }
}
