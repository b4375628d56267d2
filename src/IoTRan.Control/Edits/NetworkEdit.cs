using IoTRan.Api.V1;
using IoTRan.Control.Moves;
using IoTRan.Control.Networks;
using IoTRan.Radio;

namespace IoTRan.Control.Edits;

/// <summary>What a network file does to the network that it replaces.</summary>
/// <param name="Spec">What to store.</param>
/// <param name="Outcome">What to tell the operator.</param>
public sealed record NetworkEdit(NetworkSpec Spec, ApplyNetworkResponse Outcome)
{
    private const int MostWarnings = 200;

    /// <summary>For the log.</summary>
    public string What => Outcome.Changes.Count > 1
        ? $"applied: {Outcome.Changes[0]}, and {Outcome.Changes.Count - 1} more"
        : AuditEntries[0];

    /// <summary>One for each change.</summary>
    public string[] AuditEntries =>
        [.. Outcome.Changes.DefaultIfEmpty("reordered").Select(change => $"applied: {change}")];

    /// <param name="valid">The file.</param>
    /// <param name="before">The network as last applied, or null if there is none.</param>
    /// <param name="isEmulated">The file is the emulator's.</param>
    /// <exception cref="EditRefusedException">The file cannot follow that network.</exception>
    public static NetworkEdit Of(Network valid, NetworkSpec? before, bool isEmulated = false)
    {
        if (isEmulated && before is { IsEmulated: false })
        {
            throw EditRefusedException.Conflict(
                $"There is a network {valid.Name} already, and the emulator replaces only its own. "
                + "Name another with --network, or delete that one first.");
        }

        NetworkSpec spec = NetworkTranslation.ToSpec(valid) with { IsEmulated = isEmulated };
        List<string> warnings = [.. NetworkTranslation.WarningsOn(spec)];

        // A file that does not mention the controls must not lift a block by the way.
        if (before is not null && valid.Controls is null)
        {
            OperatorControls kept = ControlEdit.CarriedOver(before.Controls.ToMessage(), valid, warnings);
            spec = spec with { Controls = ControlsTranslation.ToControls(kept) };
        }

        spec = ApprovalRules.Applied(spec, isModeGiven: valid.Controls is { HasMode: true });
        if (spec.Uplink?.Fault() is { } fault)
        {
            throw new EditRefusedException(fault);
        }

        // An emulated network is replaced whole, and the coordinator empties it first if it must.
        if (before is not null && !isEmulated && spec.WhyNotAfter(before.Settings) is { } fixedSetting)
        {
            throw new EditRefusedException(
                $"{fixedSetting} when the network was created. Keep that value, or delete the network first.");
        }

        Dictionary<string, Site> sites = (before?.Stations ?? []).ToDictionary(each => each.Site.Id, each => each.Site);
        Site[] staying = [.. spec.Stations.Select(each => each.Site).Where(site => sites.ContainsKey(site.Id))];
        var difference = NetworkDifference.Between(before, spec);
        var outcome = new ApplyNetworkResponse
        {
            Created = before is null,
            Added = (uint)(spec.Stations.Length - staying.Length),
            Moved = (uint)staying.Count(site => site != sites[site.Id]),
            Removed = (uint)(sites.Count - staying.Length),
            Warnings = { warnings.Take(MostWarnings) },
            Changes = { difference.Lines },
            Dangerous = (uint)difference.Dangerous,
        };
        if (warnings.Count > MostWarnings)
        {
            outcome.Warnings.Add($"and {warnings.Count - MostWarnings} more");
        }

        return new NetworkEdit(spec, outcome);
    }
}
