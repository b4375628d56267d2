using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Grains.Controls;
using IoTRan.Grains.Coordination;
using IoTRan.Radio;
using IoTRan.Silo.Controls;

namespace IoTRan.Silo.Operators;

internal sealed partial class OperatorEndpoint
{
    private const int MostAuditedLines = 10;
    private const int MostWarnings = 200;

    public override Task<ApplyNetworkResponse> ApplyNetwork(ApplyNetworkRequest request, ServerCallContext context) =>
        ApplyAsync(request, mayReplace: true, context);

    public override async Task<ImportSitesResponse> ImportSites(ImportSitesRequest request, ServerCallContext context)
    {
        Network network = request.Network ?? new Network();
        IReadOnlyList<string> warnings = AddSites(network, request);
        Require(FieldRules.Within("demand", request.HasDemand, request.Demand, 0, BandPlan.MostChannels));
        ApplyNetworkResponse applied = await ApplyAsync(new() { Network = network }, mayReplace: false, context);
        return new() { Stations = (uint)network.Stations.Count, Warnings = { warnings, applied.Warnings } };
    }

    private static IReadOnlyList<string> AddSites(Network network, ImportSitesRequest request)
    {
        string name = request.FileName.Length > 0 ? UserText.Quote(request.FileName)[1..^1] : "site_list";
        try
        {
            using var input = new TextInput(new MemoryStream(request.SiteList.ToByteArray()), name);
            return network.AddSites(input, request.HasDemand ? request.Demand : null);
        }
        catch (BadInputException bad)
        {
            throw Invalid(bad.Message.Split('\n'));
        }
    }

    private async Task<ApplyNetworkResponse> ApplyAsync(ApplyNetworkRequest request, bool mayReplace, ServerCallContext context)
    {
        (Network network, bool isDryRun) = (request.Network ?? new Network(), request.DryRun);
        if (NetworkValidator.FaultsOf(network) is { Count: > 0 } faults)
        {
            throw Invalid(faults);
        }

        NetworkSpec given = NetworkTranslation.ToSpec(network) with { IsEmulated = request.Emulated };
        ICoordinatorGrain coordinator = grains.GetGrain<ICoordinatorGrain>(network.Name);
        while (true)
        {
            bool replacesDamaged = mayReplace && !request.Emulated && await coordinator.IsDamaged();
            NetworkSpec? before = replacesDamaged ? null : await coordinator.ReadSpec();
            if (before is not null && !mayReplace)
            {
                throw Cannot($"There is a network {network.Name} already. Choose another name.");
            }

            if (request.Emulated && before is { IsEmulated: false })
            {
                throw Cannot(
                    $"There is a network {network.Name} already, and the emulator replaces only its own. "
                    + "Name another with --network, or delete that one first.");
            }

            if (before is null && !replacesDamaged && (await store.ListNetworksAsync()).Count >= silo.MostNetworks)
            {
                throw Cannot($"{silo.MostNetworks} networks are the limit. Delete one, or raise --max-networks.");
            }

            List<string> warnings = [.. NetworkTranslation.WarningsOn(given)];
            NetworkSpec spec = given;
            if (replacesDamaged)
            {
                warnings.Add("This replaces a damaged record. Controls that the file does not give are lost with it.");
            }

            // A file that does not mention the controls must not lift a block by the way.
            if (before is not null && network.Controls is null)
            {
                OperatorControls kept = ControlEdit.CarriedOver(before.Controls.ToMessage(), network, warnings);
                spec = given with { Controls = ControlsTranslation.ToControls(kept) };
            }

            List<string> changes = NetworkDifference.Between(
                before is null ? null : NetworkTranslation.ToNetwork(before), NetworkTranslation.ToNetwork(spec));
            string what = string.Join("; ", NetworkDifference.Shortened(changes, MostAuditedLines).DefaultIfEmpty("reordered"));

            ApplyOutcome outcome = spec.Uplink?.Fault() is { } fault ? new(fault)
                : isDryRun ? spec.CompareWith(before)
                : await coordinator.Apply(spec, new ChangeNote(WhoCalls(context), $"applied: {what}", before?.Edition ?? 0));
            if (outcome.IsOutdated)
            {
                context.CancellationToken.ThrowIfCancellationRequested();
                continue;
            }

            if (outcome.Fault is not null)
            {
                throw Invalid([outcome.Fault]);
            }

            return new ApplyNetworkResponse
            {
                Created = outcome.IsCreated,
                Added = (uint)outcome.Added,
                Moved = (uint)outcome.Moved,
                Removed = (uint)outcome.Removed,
                Warnings = { NetworkDifference.Shortened(warnings, MostWarnings) },
                Changes = { changes },
                InForce = !isDryRun && await WaitAsync(
                    async () => await coordinator.GetState() is { IsChanging: false }
                        && await coordinator.ReadForbiddenUse() is [],
                    context.CancellationToken),
            };
        }
    }
}
