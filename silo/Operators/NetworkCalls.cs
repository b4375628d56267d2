using Google.Protobuf;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Storage;
using IoTRan.Grains.Watching;
using IoTRan.Radio;
using static IoTRan.Silo.Operators.CallErrors;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that create, list and delete whole networks.</summary>
internal sealed class NetworkCalls(IGrainFactory grains, IControlStore store, int mostNetworks)
{
    public static async Task<GetNetworkResponse> GetAsync(OperatorCall call) =>
        new() { Network = NetworkTranslation.ToNetwork(await call.ReadSpecAsync()) };

    public static async Task<DeleteNetworkResponse> DeleteAsync(OperatorCall call)
    {
        if (!await call.Editor.Delete(call.Note("deleted the network")))
        {
            throw call.NotFound();
        }

        call.Grain<ILorawanHealthGrain>().Retire().Ignore();
        await call.WaitAsync(
            async () => await call.Grain<ICoordinatorGrain>().ReadDirectory(0) is { IsChanging: false });
        return new DeleteNetworkResponse();
    }

    public static Task<ListAuditTrailResponse> ListAuditTrailAsync(OperatorCall call, ListAuditTrailRequest request) =>
        new AuditReader(call, request.Text)
            .ReadPageAsync(request.HasBefore ? long.CreateSaturating(request.Before) : null);

    /// <summary>Leaves out the changes that were asked to be passed over, and those that would not fit.</summary>
    public static ApplyNetworkResponse ForTheWire(ApplyNetworkResponse whole, uint skip)
    {
        string[] left = [.. whole.Changes.Skip(int.CreateSaturating(skip))];
        ApplyNetworkResponse page = whole.Clone();
        page.Changes.Clear();
        page.Changes.AddRange(left.OnOnePage(CodedOutputStream.ComputeStringSize));
        page.MoreChanges = (uint)(left.Length - page.Changes.Count);
        return page;
    }

    public async Task<ListNetworksResponse> ListAsync()
    {
        // A deleted network stays in the list until its stations and loops have ended.
        IReadOnlyList<string> listed = await store.ListNetworksAsync();
        NetworkSummary[] networks = [.. (await Task.WhenAll(listed.Select(SummariseAsync))).OfType<NetworkSummary>()];
        IEnumerable<string> deleted =
            listed.Union(await store.ListUnlistedNetworksAsync()).Except(networks.Select(network => network.Name));
        return new() { Networks = { networks }, Deleted = { deleted.Order(StringComparer.Ordinal) } };
    }

    public async Task<ImportSitesResponse> ImportAsync(OperatorCall call, ImportSitesRequest request)
    {
        Network network = request.Network ?? new Network();
        IReadOnlyList<string> warnings = AddSites(network, request);
        Require(FieldRules.Within("demand", request.HasDemand, request.Demand, 0, BandPlan.MostChannels));
        ApplyNetworkResponse applied = await ApplyAsync(call, new() { Network = network }, mayReplace: false);
        return new() { Stations = (uint)network.Stations.Count, Warnings = { warnings, applied.Warnings } };
    }

    public async Task<ApplyNetworkResponse> ApplyAsync(
        OperatorCall call, ApplyNetworkRequest request, bool mayReplace = true)
    {
        Network network = request.Network ?? new Network();
        if (NetworkValidator.FaultsOf(network) is { Count: > 0 } faults)
        {
            throw Invalid(faults);
        }

        if (request is { HasIfVersion: true, IfVersion: "" })
        {
            throw Invalid("if_version is empty. Give the version that a dry run printed, or leave it out.");
        }

        while (true)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            bool replacesDamaged = mayReplace && !request.Emulated && await call.Editor.IsDamaged();
            NetworkSpec? before = replacesDamaged ? null : await call.Editor.ReadSpec();
            string version = replacesDamaged ? NetworkVersion.Damaged : NetworkVersion.Of(before);
            if (request.HasIfVersion && request.IfVersion != version)
            {
                string refusal = NetworkVersion.Refusal(network.Name, request.IfVersion, version);
                throw new RpcException(new Status(StatusCode.Aborted, refusal));
            }

            if (before is not null && !mayReplace)
            {
                throw Cannot($"There is a network {network.Name} already. Choose another name.");
            }

            if (before is null && !replacesDamaged && (await store.ListNetworksAsync()).Count >= mostNetworks)
            {
                throw Cannot($"{mostNetworks} networks are the limit. Delete one, or raise --max-networks.");
            }

            var edit = NetworkEdit.Of(network, before, request.Emulated);
            edit.Outcome.Version = version;
            if (replacesDamaged)
            {
                edit.Outcome.Warnings.Add(
                    "This replaces a damaged record. Controls that the file does not give are lost with it.");
            }

            ChangeNote note = call.Note(edit.What, before?.Edition ?? 0) with { Entries = edit.AuditEntries };
            if (request.DryRun || await call.Editor.TryApply(edit.Spec, note))
            {
                edit.Outcome.InForce = !request.DryRun && await call.WaitAsync(() => IsInForceAsync(call.Status));
                return edit.Outcome;
            }
        }
    }

    private static async Task<bool> IsInForceAsync(INetworkStatusGrain network) =>
        await network.GetState() is { Changing: false } && await network.ReadForbiddenUse() is [];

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

    private async Task<NetworkSummary?> SummariseAsync(string name)
    {
        try
        {
            return await grains.GetGrain<INetworkStatusGrain>(name).ReadSummary();
        }
        catch (InvalidDataException)
        {
            // One that is damaged, or from a newer IoTRan, must not hide the others. Any call about it says which.
            return new NetworkSummary { Name = name, Profile = "unreadable" };
        }
    }
}
