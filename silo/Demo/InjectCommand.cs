using System.CommandLine;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Commands;
using IoTRan.Radio;
using IoTRan.Silo.Hosting;

namespace IoTRan.Silo.Demo;

/// <summary>Plays a second receiver at a station, which hears a loud signal. The station's own radio stays in charge.</summary>
internal sealed class InjectCommand(SiloOptions siloOptions)
{
    private const double UsualDbm = -30;
    private const double UsualSeconds = 10;

    private readonly Argument<string> _network = new("NETWORK") { Description = "The network's name." };

    private readonly Option<string> _station = new("--station")
    {
        Description = "Where the signal is heard. Default: the first station that has a channel.",
        HelpName = "S",
    };

    private readonly Option<uint[]> _channels = new("--channel")
    {
        Description = "Where the signal is. It may be repeated. Default: all that the station holds.",
        HelpName = "C",
    };

    private readonly Option<double?> _dbm =
        NumberOption.Within("--dbm", "X", -150.0, 30, $"Its level. Default: {UsualDbm}.");

    private readonly Option<double?> _seconds =
        NumberOption.Within("--seconds", "S", 0.1, 86_400, $"How long it lasts. Default: {UsualSeconds}.");

    public Command Create()
    {
        var command = new Command("inject", "Reports a loud signal at a station of a running silo, beside its own radio.")
        {
            _network, _station, _channels, _dbm, _seconds,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Uri[] servers = [siloOptions.RunningSilo(parsed)];
        string network = parsed.GetRequiredValue(_network);
        using var silo = new OperatorConnection(servers);
        var request = new GetStationRequest
        {
            Network = network,
            Station = parsed.GetValue(_station) ?? await FirstOnAirAsync(silo, network, cancellation),
        };
        async Task<uint[]> ReadHeldAsync() =>
            [.. (await silo.CallAsync((client, options) => client.GetStationAsync(request, options), cancellation)).Channels];

        uint[] held = await ReadHeldAsync();
        uint[] loud = parsed.GetValue(_channels) is [_, ..] given ? given : held;
        if (loud.Length == 0)
        {
            throw new ControllerException($"Station {UserText.Quote(request.Station)} holds no channel. Give --channel.");
        }

        TextWriter output = parsed.InvocationConfiguration.Output;
        await using var agent =
            new RadioAgent(servers, network, new SensorListener(parsed.InvocationConfiguration.Error), sensorOnly: true);
        Welcome welcome = await agent.WaitForNetworkAsync(cancellation);
        float[] dbm = [(float)(parsed.GetValue(_dbm) ?? UsualDbm)];
        int stillLoud = held.Intersect(loud).Count();
        output.WriteLine(
            $"Station {request.Station} holds {held.Length} of the channels. Reporting {dbm[0]} dBm on {loud.Length}, "
            + $"of which it holds {stillLoud}.");

        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(welcome.RoundMs));
        long startMs = agent.ClockMs;
        do
        {
            foreach (uint channel in loud)
            {
                await agent.ReportEnergyAsync(request.Station, (int)channel, dbm, cancellation: cancellation);
            }

            uint[] now = await ReadHeldAsync();
            if ((now.Length, now.Intersect(loud).Count()) != (held.Length, stillLoud))
            {
                (held, stillLoud) = (now, now.Intersect(loud).Count());
                output.WriteLine($"After {agent.ClockMs - startMs} ms it holds {stillLoud} of those, and {held.Length} in all.");
            }
        }
        while (agent.ClockMs - startMs < 1000 * (parsed.GetValue(_seconds) ?? UsualSeconds)
            && await timer.WaitForNextTickAsync(cancellation));

        await agent.SettleAsync(TimeSpan.FromSeconds(2), cancellation);
        await (agent.ListenerFailure.IsFaulted ? agent.ListenerFailure : Task.CompletedTask);
    }

    private static async Task<string> FirstOnAirAsync(OperatorConnection silo, string network, CancellationToken cancellation)
    {
        ListStationsResponse listed = await silo.CallAsync(
            (client, options) => client.ListStationsAsync(new() { Network = network }, options), cancellation);
        return listed.Stations.FirstOrDefault(station => station.Channels.Count > 0)?.Id
            ?? throw new ControllerException($"No station of {network} holds a channel yet. Try again in a moment.");
    }

    private sealed class SensorListener(TextWriter error) : IRadioListener
    {
        public void OnChannels(ChannelChange change)
        {
            // A sensor is sent no decisions.
        }

        public void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce)
        {
            // Nor sensing orders.
        }

        public void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief)
        {
            // The station's channels say more to the user.
        }

        public void OnRefusal(Refusal refusal) => throw new BadInputException($"The silo refuses it: {refusal.Reason}.");

        public void OnNotice(string notice) => error.WriteLine(notice);
    }
}
