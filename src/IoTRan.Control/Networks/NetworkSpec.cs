using System.Text.Json.Serialization;
using IoTRan.Control.Access;
using IoTRan.Control.Moves;
using IoTRan.Control.Slots;
using IoTRan.Control.Uplink;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Control.Networks;

public enum AssignmentMethod
{
    Coverage,
    Kmeans,
}

/// <summary>A valid network as its operator wants it.</summary>
/// <param name="Profile">The name of the profile that the methods came from.</param>
/// <param name="Assignment">How sensing bands are shared out.</param>
/// <param name="Settings">What the stations have in common.</param>
/// <param name="RadiusM">Stations this close are neighbours.</param>
/// <param name="Stations">In the operator's order.</param>
/// <param name="Document">The operator's own description, which export gives back, without the controls.</param>
public sealed record NetworkSpec(
    string Profile, AssignmentMethod Assignment, StationSettings Settings, double RadiusM, StationSpec[] Stations,
    string Document) : IJsonOnDeserialized
{
    private SlotLoopSettings _slots = new();

    public SlotLoopSettings Slots { get => _slots; init => _slots = value; }

    public AccessLoopSettings Access { get; init; } = new();

    public UplinkLoopSettings? Uplink { get; init; }

    /// <summary>Null unless its moves need approval.</summary>
    public ApprovalSettings? Approval { get; init; }

    public NetworkControls Controls { get; init; } = NetworkControls.None;

    /// <summary>The emulator made it, and may replace it.</summary>
    public bool IsEmulated { get; init; }

    /// <summary>Counts the changes that operators have made, on through a deletion. The coordinator sets it.</summary>
    public long Edition { get; init; }

    void IJsonOnDeserialized.OnDeserialized() => _slots = PresetMigration.Apply(_slots, Document);

    /// <summary>Names a setting that stations cannot change while they run, if one differs.</summary>
    public string? WhyNotAfter(StationSettings before)
    {
        static string SharingOf(StationSettings settings) => settings switch
        {
            { IsReused: true } => "\"reuse\"",
            { Sharing: null } => "\"exclusive\"",
            _ => "\"shared\"",
        };

        if (SharingOf(before) != SharingOf(Settings))
        {
            return $"sharing is {SharingOf(Settings)}, but was fixed at {SharingOf(before)}";
        }

        return before.PermitMs == Settings.PermitMs
            ? null
            : $"permit_ms is {Settings.PermitMs}, but was fixed at {before.PermitMs}";
    }
}
