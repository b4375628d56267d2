using IoTRan.Api.V1;
using IoTRan.Control.Explanations;
using IoTRan.Control.Networks;
using IoTRan.Control.Uplink;
using IoTRan.Grains.Access;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Slots;
using IoTRan.Grains.Stations;
using IoTRan.Grains.Uplink;
using IoTRan.Silo.Access;
using IoTRan.Silo.Radios;
using IoTRan.Silo.Slots;
using IoTRan.Silo.Uplink;
using IoTRan.Uplink.Live;

namespace IoTRan.Silo.Operators;

/// <summary>The only way from an operator's call to the state and the plans of the slot, access and uplink loops.</summary>
internal sealed class LoopReader(OperatorCall call)
{
    private const int MostNamedDevices = 10;

    private ICoordinatorGrain Coordinator => call.Grain<ICoordinatorGrain>();

    private IServerGrain Server => call.Grain<IServerGrain>();

    public async Task<LoopStatus[]> ReadStatusAsync()
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        SlotHealth slots = await Coordinator.ReadSlotHealth();
        UplinkHealth uplink = directory.Uplink is null ? new(true, false, 0, null) : await ReadUplinkAsync(directory);
        bool holdsBackPreambles = !directory.Controls.IsLive && await ReadPreambleAdviceAsync(directory) is not [];
        string?[] slotFaults =
        [
            slots.Fault is null ? null : $"The schedule is not being kept up to date: {slots.Fault}",
            slots.FailingDevices == 0
                ? null
                : $"The schedule in force is no longer valid for {slots.FailingDevices} of the devices.",
        ];
        string?[] uplinkFaults =
        [
            uplink.Fault is null ? null : $"The uplink's plan is not being kept up to date: {uplink.Fault}",
            uplink.OverloadedNodes == 0 ? null : $"The uplink is overloaded at {uplink.OverloadedNodes} of its nodes.",
        ];
        return
        [
            new(slots.IsSettled, slots.IsHeldBack, [.. slotFaults.OfType<string>()]),
            new(IsSettled: true, holdsBackPreambles, Faults: []),
            new(uplink.IsSettled, uplink.IsHeldBack, [.. uplinkFaults.OfType<string>()]),
        ];
    }

    /// <summary>Adds what the loops would change, were the network live.</summary>
    public async Task AddAdviceAsync(GetAdviceResponse advice, NetworkDirectory directory)
    {
        advice.Access.AddRange(await ReadPreambleAdviceAsync(directory));
        if ((await Coordinator.ReadSlots()).Advice is { IsSame: false } slots)
        {
            advice.Slots = new ScheduleAdvice
            {
                Slots = (uint)slots.SlotCount,
                Moved = (uint)slots.Moved,
                Added = (uint)slots.Added,
                Removed = (uint)slots.Removed,
                Adjusted = (uint)slots.Adjusted,
                Failing = (uint)slots.Failing.Length,
            };
        }

        if (directory.Uplink is not null)
        {
            UplinkAdvice uplink = (await Server.GetState()).Advice;
            advice.Uplink.AddRange(uplink.Nodes);
            advice.Subcarriers.AddRange(uplink.Subcarriers.Select(move =>
                new SubcarrierAdvice { Aggregator = move.Aggregator, From = (uint)move.From, To = (uint)move.To }));
        }
    }

    /// <param name="station">Empty for all.</param>
    public async Task<GetSlotPlanResponse> ReadSlotPlanAsync(string station)
    {
        HashSet<string> shown = [.. (await call.ReadSpecAsync()).Stations.Select(each => each.Site.Id)];
        if (station.Length > 0)
        {
            shown = shown.Contains(station) ? [station] : throw call.NoStation(station);
        }

        return SlotTranslation.ToResponse(await Coordinator.ReadSlots(), shown.Contains);
    }

    public async Task<Dictionary<string, uint>> ReadSlotsByDeviceAsync() => (await ReadSlotPlanAsync("")).Schedules
        .SelectMany(schedule => schedule.Devices)
        .ToDictionary(device => device.Device, device => device.Slot);

    public async Task<GetSlotQualityResponse> ReadSlotQualityAsync()
    {
        await call.RequireNetworkAsync();
        SlotInsight slots = await Coordinator.InspectSlots();
        IEnumerable<RelaxationGap> gaps = slots.Gaps.Select(gap => new RelaxationGap
        {
            Iteration = (uint)gap.Iterations,
            WorstViolation = gap.WorstViolation,
            DualBound = gap.DualBound,
        });
        return new GetSlotQualityResponse
        {
            MarginsDb = { slots.Margins.Select(margin => (float)Math.Round(margin.Db, 2)) },
            Tightest = { slots.Margins.Take(MostNamedDevices).Select(margin => margin.Id) },
            Gaps = { gaps },
        };
    }

    public async Task<GetAccessPlanResponse> ReadAccessPlanAsync(string station) =>
        (await ReadAccessPlansAsync([station])).GetValueOrDefault(station)
            ?? throw call.NoStation(station, $"See: iotran show {call.Network} bands");

    /// <summary>By station, for those that are in force.</summary>
    public async Task<Dictionary<string, GetAccessPlanResponse>> ReadAccessPlansAsync(IEnumerable<string> stations)
    {
        var network = new NetworkView(call.Network, await call.ReadDirectoryAsync());
        Dictionary<string, GetAccessPlanResponse> plans = [];
        foreach (string station in stations.Distinct().Where(network.Has))
        {
            AccessSetup setup = AccessTranslation.ToSetup(network, station)!;
            GetAccessPlanResponse plan = AccessTranslation.ToResponse(await AccessOf(station).Describe(setup));
            if (setup.IsHeldBack && await AccessOf(station).ReadAdvice() is not null)
            {
                // The loop's moves and its throughput are those of the plan that was never sent.
                (plan.HeldBack, plan.Settled, plan.Moved) = (true, false, 0);
                plan.ClearThroughput();
            }

            plans[station] = plan;
        }

        return plans;
    }

    public async Task<GetUplinkPlanResponse> ReadUplinkPlanAsync()
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        UplinkLoopSettings settings = directory.Uplink ?? throw CallErrors.Cannot(UplinkRules.Missing(call.Network));
        await Server.Follow(directory.Version);

        // So that a script sees the plan for the network that it has just applied.
        await call.WaitAsync(async () => await Server.GetState() is not { IsOnOldSettings: true, Fault: null });
        UplinkStatus status = await Server.GetState();
        GetUplinkPlanResponse response =
            status.Plan?.ToResponse(settings.Method) ?? new() { Method = Profile.NameOf(settings.Method) };
        response.HeldBack = status.Advice.Nodes.Length > 0;
        response.Settled = status is { IsSettled: true, Fault: null } && !response.HeldBack;
        response.Fault = status.Fault ?? "";
        (HashSet<string> silent, HashSet<string> pinned) = ([.. status.Silent], [.. status.Pinned]);
        HashSet<string> confirmed = [.. status.Confirmed];
        foreach (UplinkNodePlan node in response.Aggregators.Append(response.Server).OfType<UplinkNodePlan>())
        {
            node.Confirmed = confirmed.Contains(node.Id);
            (node.Silent, node.Pinned) = (silent.Contains(node.Id), pinned.Contains(node.Id));
        }

        return response;
    }

    private IAccessGrain AccessOf(string station) =>
        call.Grains.GetGrain<IAccessGrain>(new StationKey(call.Network, station).ToString());

    private async Task<PreambleAdvice[]> ReadPreambleAdviceAsync(NetworkDirectory directory)
    {
        async Task<PreambleAdvice?> AskAsync(string id) => await AccessOf(id).ReadAdvice() is { } plan
            ? new() { Station = id, Channels = (uint)plan.Channels, Barring = plan.Barring, Moved = (uint)plan.Moved }
            : null;

        return [.. (await Task.WhenAll(directory.StationIds.Select(AskAsync))).OfType<PreambleAdvice>()];
    }

    private async Task<UplinkHealth> ReadUplinkAsync(NetworkDirectory directory)
    {
        try
        {
            return await Server.ReadHealth(directory.Version);
        }
        catch (Exception failure) when (failure is OrleansException or TimeoutException or IOException)
        {
            // The rest of the status is still worth having.
            return new UplinkHealth(IsSettled: false, IsHeldBack: false, OverloadedNodes: 0, failure.Message);
        }
    }
}
