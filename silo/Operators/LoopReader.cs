using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Access;
using IoTRan.Control.Finding;
using IoTRan.Control.Loops;
using IoTRan.Control.Slots;
using IoTRan.Control.Uplink;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Radio;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Operators;

/// <summary>The way from an operator's call to the planning loops.</summary>
internal sealed class LoopReader(OperatorCall call)
{
    private const int MostNamedStations = 3;

    /// <summary>Of the network's loops, and of those of its stations that can matter to the verdict.</summary>
    public async Task<LoopHealth[]> ReadHealthAsync()
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        Task<LoopHealth[]> ReadAllAsync(IEnumerable<LoopKey> keys) =>
            Task.WhenAll(keys.Select(key => ReadHealthAsync(key, directory.Version)));

        Task<LoopHealth[]> ofNetwork = ReadAllAsync(LoopKey.AllOf(call.Network));
        (string[] failing, string[] ownersFaults) = await ReadFailingAsync();
        var owners = new LoopHealth(IsSettled: ownersFaults.Length == 0, IsHeldBack: false, ownersFaults);
        LoopKey[] keys = KeysOf(directory.Controls.IsLive ? failing : directory.StationIds);
        LoopHealth[] ofStations = await ReadAllAsync(keys);

        // A fault of storage is every station's.
        int named = 0;
        string[] Name(string station, string[] faults) => faults.Length > 0 && ++named <= MostNamedStations
            ? Array.ConvertAll(faults, fault => $"Station {UserText.Quote(station)}: {fault}")
            : [];
        return
        [
            .. await ofNetwork,
            owners,
            .. keys.Zip(ofStations, (key, loop) => loop with { Faults = Name(key.Station, loop.Faults) }),
        ];
    }

    /// <summary>Of the stations' loops, it asks only those that have said that they are failing.</summary>
    public async Task AddProblemsAsync(ProblemList problems, NetworkDirectory directory)
    {
        Task<ListProblemsResponse> ReadAsync(LoopKey key) => TryAsync(
            $"{key.Kind.Name} loop",
            () => key.HostIn(call.Grains).ReadProblems(directory.Version),
            fault => ProblemList.OfFaults(key.Station, fault).ToResponse());

        Task<ListProblemsResponse[]> ofNetwork = Task.WhenAll(LoopKey.AllOf(call.Network).Select(ReadAsync));
        (string[] failing, string[] ownersFaults) = await ReadFailingAsync();
        string[] asked = [.. Ids.Sorted(failing).Take(ProblemList.MostOfAKind)];
        ListProblemsResponse[] ofStations = await Task.WhenAll(KeysOf(asked).Select(ReadAsync));

        Array.ForEach(await ofNetwork, problems.Add);
        problems.Add(ProblemList.OfFaults(station: "", ownersFaults).ToResponse());
        Array.ForEach(ofStations, problems.Add);
        problems.Count(ProblemKind.Fault, failing.Length - asked.Length);
    }

    /// <summary>The leaders for a <see cref="DeviceQuery"/>.</summary>
    public Task<ListDevicesResponse> FindPeriodicDevicesAsync(NetworkDirectory directory, ListDevicesRequest request) =>
        AskAsync<ListDevicesResponse>(SlotLoop.Kind, directory, request);

    /// <summary>Fills in the preambles of one station's devices, as far as they have any in force.</summary>
    public async Task AddPreamblesAsync(NetworkDirectory directory, string station, IEnumerable<DeviceView> devices)
    {
        var table =
            await AskAsync<ListDevicesResponse>(PreambleLoop.Kind, directory, new ListDevicesRequest(), station);
        foreach ((DeviceView device, DeviceView entry) in
            devices.Join(table.Devices, device => device.Id, entry => entry.Id, (device, entry) => (device, entry)))
        {
            device.Preamble = entry.Preamble;
        }
    }

    /// <summary>Adds what the loops would change, were the network live.</summary>
    public async Task AddAdviceAsync(GetAdviceResponse advice, NetworkDirectory directory)
    {
        var request = Any.Pack(new GetAdviceRequest());
        Any?[] parts = await Task.WhenAll(KeysOf(["", .. directory.StationIds])
            .Select(key => key.HostIn(call.Grains).Describe(directory.Version, request)));
        Array.ForEach(parts, part => advice.MergeFrom(part?.Unpack<GetAdviceResponse>()));
    }

    /// <param name="station">Empty for all.</param>
    public async Task<GetSlotPlanResponse> ReadSlotPlanAsync(string station)
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        var request = new GetSlotPlanRequest { Station = station };
        return station.Length == 0 || directory.StationIds.Contains(station)
            ? await AskAsync<GetSlotPlanResponse>(SlotLoop.Kind, directory, request)
            : throw call.NoStation(station);
    }

    public async Task<Dictionary<string, uint>> ReadSlotsByDeviceAsync() => (await ReadSlotPlanAsync("")).Schedules
        .SelectMany(schedule => schedule.Devices)
        .ToDictionary(device => device.Device, device => device.Slot);

    public async Task<GetSlotQualityResponse> ReadSlotQualityAsync() =>
        await AskAsync<GetSlotQualityResponse>(
            SlotLoop.Kind, await call.ReadDirectoryAsync(), new GetSlotQualityRequest());

    public async Task<GetAccessPlanResponse> ReadAccessPlanAsync(string station) =>
        (await ReadAccessPlansAsync([station])).GetValueOrDefault(station)
            ?? throw call.NoStation(station, $"See: iotran show {call.Network} bands");

    /// <summary>By station, for those that are in force.</summary>
    public async Task<Dictionary<string, GetAccessPlanResponse>> ReadAccessPlansAsync(IEnumerable<string> stations)
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        Dictionary<string, GetAccessPlanResponse> plans = [];
        foreach (string station in stations.Intersect(directory.StationIds))
        {
            plans[station] =
                await AskAsync<GetAccessPlanResponse>(
                    PreambleLoop.Kind, directory, new GetAccessPlanRequest(), station);
        }

        return plans;
    }

    public async Task<GetUplinkPlanResponse> ReadUplinkPlanAsync()
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        if (directory.Uplink is null)
        {
            throw CallErrors.Cannot(UplinkRules.Missing(call.Network));
        }

        // So that a script sees the plan for the network that it has just applied.
        var key = new LoopKey(call.Network, UplinkLoop.Kind);
        await call.WaitAsync(async () => !(await ReadHealthAsync(key, directory.Version)).IsOnOldSettings);
        return await AskAsync<GetUplinkPlanResponse>(key.Kind, directory, new GetUplinkPlanRequest());
    }

    // The rest of the status is still worth having.
    private static async Task<T> TryAsync<T>(string whom, Func<Task<T>> read, Func<string, T> ofFault)
    {
        try
        {
            return await read();
        }
        catch (Exception failure)
            when (failure is OrleansException or TimeoutException or IOException or InvalidDataException)
        {
            return ofFault($"The {whom} cannot be asked: {failure.Message}");
        }
    }

    private Task<(string[] Stations, string[] Faults)> ReadFailingAsync() => TryAsync<(string[], string[])>(
        "owners of devices", async () => (await call.Grain<IOwnersGrain>().ReadFailing(), []), fault => ([], [fault]));

    private LoopKey[] KeysOf(IEnumerable<string> stations) =>
        [.. stations.SelectMany(station => LoopKey.AllOf(call.Network, station))];

    private async Task<T> AskAsync<T>(LoopKind kind, NetworkDirectory directory, IMessage request, string station = "")
        where T : IMessage, new()
    {
        IPlanHost host = new LoopKey(call.Network, kind, station).HostIn(call.Grains);
        return (await host.Describe(directory.Version, Any.Pack(request)))!.Unpack<T>();
    }

    private Task<LoopHealth> ReadHealthAsync(LoopKey key, long networkVersion) => TryAsync(
        $"{key.Kind.Name} loop",
        () => key.HostIn(call.Grains).ReadHealth(networkVersion),
        fault => new LoopHealth(IsSettled: false, IsHeldBack: false, [fault]));
}
