using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Explanations;
using IoTRan.Control.Loops;
using IoTRan.Control.Networks;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Watching;
using static IoTRan.Silo.Operators.CallErrors;
using StationView = IoTRan.Grains.Stations.StationView;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that ask how a whole network is doing.</summary>
internal sealed class StatusCalls(OperatorCall call)
{
    private const uint DefaultEvents = 100;

    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan WaitForAdvice = TimeSpan.FromSeconds(1);

    public async Task<GetStatusResponse> GetStatusAsync() => (await JudgeAsync()).ToResponse();

    public async Task<GetAdviceResponse> GetAdviceAsync()
    {
        NetworkDirectory directory = await call.ReadDirectoryAsync();
        var advice = new GetAdviceResponse { Mode = directory.Controls.Channels.Mode.ApiName(), Settled = true };
        if (directory.Controls.IsLive)
        {
            return advice;
        }

        // So that a script sees the advice on what it has just reported.
        advice.Settled = await call.WaitAsync(
            async () => await JudgeAsync() is { IsPlanning: false, Counts.Changing: false }, WaitForAdvice);
        StationView?[] stations = await Task.WhenAll(directory.StationIds.Select(id => call.Station(id).Describe()));
        advice.Channels.AddRange(stations
            .OfType<StationView>()
            .Where(station => !station.Advised.Equals(station.Channels))
            .Select(station => new ChannelAdvice
            {
                Station = station.Summary.Id,
                Gain = { station.Advised.Except(station.Channels).Unsigned() },
                Lose = { station.Channels.Except(station.Advised).Unsigned() },
            }));
        await new LoopReader(call).AddAdviceAsync(advice, directory);
        return advice;
    }

    public async Task<ListEventsResponse> ListEventsAsync(ListEventsRequest request)
    {
        Require(FieldRules.Within("limit", request.HasLimit, request.Limit, 1, NetworkJournal.MostEvents));
        if (request.HasStation && !(await call.ReadDirectoryAsync()).StationIds.Contains(request.Station))
        {
            throw call.NoStation(request.Station);
        }

        int most = (int)(request.HasLimit ? request.Limit : DefaultEvents);
        string? station = request.HasStation ? request.Station : null;
        return await call.FoundAsync(network => network.ReadEvents(station, most, request.Text.Trim()));
    }

    public async Task<ListReportsResponse> ListReportsAsync(string cursor)
    {
        await call.RequireNetworkAsync();
        return await call.Grain<ITapGrain>().Read(cursor)
            ?? throw Invalid("cursor is not one that this service gave out. Leave it out to start recording.");
    }

    public async Task<GetLorawanHealthResponse> GetLorawanHealthAsync()
    {
        await call.RequireNetworkAsync();
        return await call.Grain<ILorawanHealthGrain>().Read();
    }

    private async Task<NetworkVerdict> JudgeAsync()
    {
        // The coordinator knows nothing of reports that are still on their way to the stations.
        bool hasCaughtUp = await call.Probes.CatchUpAsync(call.Network, LongestCatchUp);
        Task<GetStatusResponse> counts = call.FoundAsync(network => network.GetState());
        Task<LoopHealth[]> loops = new LoopReader(call).ReadHealthAsync();
        await Task.WhenAll(counts, loops);
        return new NetworkVerdict(await counts, await loops, hasCaughtUp);
    }
}
