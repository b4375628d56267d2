using System.Text.Json.Serialization;
using IoTRan.Access.Model;

namespace IoTRan.Access.Live;

/// <summary>A station's plan, by the devices' ids. It is never changed once made.</summary>
public sealed record PreambleTable(int Channels, double Barring, Dictionary<string, int> ChannelOf)
{
    /// <summary>
    /// What a station plans for while it follows its channels and has never held one, if the band has so many.
    /// </summary>
    public const int ChannelsUntilGranted = 12;

    /// <summary>Devices that choose among stations take this one for so much weaker.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double CellOffsetDb { get; init; }

    public static PreambleTable Empty(int channels) => new(channels, Barring: 1, []);

    /// <summary>What makes it unfit to send. Empty if nothing does.</summary>
    public IEnumerable<string> Faults() => new AccessPlan([.. ChannelOf.Values], Channels, Barring).Faults(ChannelOf.Count);

    /// <summary>This very table, if it has no other devices.</summary>
    public PreambleTable Only(IReadOnlySet<string> devices) => ChannelOf.Keys.All(devices.Contains)
        ? this
        : this with { ChannelOf = ChannelOf.Where(device => devices.Contains(device.Key)).ToDictionary() };

    /// <summary>The devices that are new or have moved since an earlier table.</summary>
    public IEnumerable<KeyValuePair<string, int>> MovedSince(PreambleTable earlier) =>
        ChannelOf.Where(device => earlier.ChannelOf.GetValueOrDefault(device.Key, -1) != device.Value);

    public IEnumerable<string> ForgottenSince(PreambleTable earlier) =>
        earlier.ChannelOf.Keys.Where(id => !ChannelOf.ContainsKey(id));

    public bool DiffersFrom(PreambleTable earlier) =>
        Channels != earlier.Channels || Barring != earlier.Barring || ChannelOf.Count != earlier.ChannelOf.Count
        || CellOffsetDb != earlier.CellOffsetDb || MovedSince(earlier).Any();
}
