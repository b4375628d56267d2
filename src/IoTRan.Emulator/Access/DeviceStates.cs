using System.Globalization;
using IoTRan.Emulator.Devices;
using IoTRan.Emulator.Scoring;

namespace IoTRan.Emulator.Access;

/// <summary>What all cells of one contender share, since a device may go from one to another.</summary>
/// <param name="population">The devices' settings.</param>
/// <param name="packets">The contender's score.</param>
/// <param name="admission">The uplink's word on how much may be sent.</param>
internal sealed class DeviceStates(EventPopulation population, PacketTally packets, Admission admission)
{
    private const string IdPrefix = "e";

    private readonly string?[] _ids = new string?[population.Devices];

    public EventPopulation Population => population;

    public PacketTally Packets => packets;

    public Admission Admission => admission;

    public PreambleOrders Orders { get; } = new(population.Devices);

    /// <summary>By device, the first slot in which it may send again.</summary>
    public long[] FreeFromSlot { get; } = new long[population.Devices];

    public AccessTally Tally { get; private set; } = new(population.Devices);

    public string IdOf(int device) =>
        _ids[device] ??= string.Create(CultureInfo.InvariantCulture, $"{IdPrefix}{device}");

    /// <summary>Null for a stranger, such as the network's last run may have left in a plan.</summary>
    public int? NumberOf(string id) =>
        id.StartsWith(IdPrefix, StringComparison.Ordinal)
        && int.TryParse(id.AsSpan(IdPrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int device)
        && device < population.Devices
            ? device
            : null;

    /// <summary>What a try reads and writes.</summary>
    public void PrefetchSending(int device)
    {
        Prefetch.Of(in FreeFromSlot[device]);
        Prefetch.Of(in Tally.EnergyMj[device]);
        Prefetch.Of(in _ids[device]);
        Orders.PrefetchOf(device);
    }

    /// <summary>What a station's reading of its packet does.</summary>
    public void PrefetchReading(int device)
    {
        Prefetch.Of(in Tally.Offered[device]);
        Prefetch.Of(in Tally.Decoded[device]);
        if (_ids[device] is { } id)
        {
            Prefetch.Of(in id.GetPinnableReference());
        }
    }

    public void EndWarmUp() => Tally = new AccessTally(population.Devices);
}
