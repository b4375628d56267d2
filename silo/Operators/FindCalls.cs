using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Finding;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using static IoTRan.Silo.Operators.CallErrors;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that find things in a network by name, and name what is wrong with it.</summary>
internal sealed class FindCalls(OperatorCall call)
{
    private readonly LoopReader _loops = new(call);

    public async Task<ListMatchesResponse> ListMatchesAsync(ListMatchesRequest request)
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        if (string.IsNullOrWhiteSpace(request.Text))
        {
            throw Invalid("text is empty. Give part of an id, or a channel's number.");
        }

        var search = new NetworkSearch(request.Text);
        (ListDevicesResponse devices, _) = await FindDevicesAsync(directory, search.DevicesWanted);
        IEnumerable<string> aggregators = directory.Uplink?.Declared.Aggregators.Select(each => each.Id) ?? [];
        return search.Among(directory.StationIds, aggregators, directory.Settings!.Plan, devices.Devices);
    }

    public async Task<ListDevicesResponse> ListDevicesAsync(ListDevicesRequest request)
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        Require(FieldRules.Within("limit", request.HasLimit, request.Limit, 1, DeviceQuery.MostOnAPage));
        if (request.HasStation && !directory.StationIds.Contains(request.Station))
        {
            throw call.NoStation(request.Station);
        }

        (ListDevicesResponse page, IEnumerable<DeviceView> randomAccess) = await FindDevicesAsync(directory, request);

        // Only the stations that have a device on the page are asked.
        await Task.WhenAll(page.Devices
            .Intersect<DeviceView>(randomAccess, ReferenceEqualityComparer.Instance)
            .GroupBy(device => device.Station)
            .Select(devices => _loops.AddPreamblesAsync(directory, devices.Key, devices)));
        return page;
    }

    public async Task<ListProblemsResponse> ListProblemsAsync()
    {
        var problems = new ProblemList();
        problems.Add(await call.FoundAsync(network => network.ReadProblems()));
        await _loops.AddProblemsAsync(problems, await call.ReadDirectoryAsync());
        return problems.ToResponse();
    }

    private async Task<(ListDevicesResponse Page, IEnumerable<DeviceView> RandomAccess)> FindDevicesAsync(
        NetworkDirectory directory, ListDevicesRequest request)
    {
        Task<ListDevicesResponse> periodic = _loops.FindPeriodicDevicesAsync(directory, request);
        Task<ListDevicesResponse> randomAccess = call.Grain<IOwnersGrain>().FindDevices(request, directory.Version);
        ListDevicesResponse page = new DeviceQuery(request).PageOf(await Task.WhenAll(periodic, randomAccess));
        return (page, (await randomAccess).Devices);
    }
}
