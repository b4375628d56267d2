using System.CommandLine;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Results;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Cli;

/// <summary>iotran network new: a network file from a site list. It needs no silo.</summary>
internal static class NewNetworkCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The network's name." };
    private static readonly Option<string> Sites =
        new("--sites") { Description = "A site list: each site becomes a station.", Required = true };

    private static readonly Option<string> Allowed =
        Optional<string>("--allowed", "The channels to use, such as 15,20,25.");

    private static readonly Option<uint?> Demand = Optional<uint?>("--demand", "How many channels each station wants.");

    private static readonly Option[] OfSpectrum =
    [
        Optional<double?>("--start-hz", "The lower edge of channel 0."),
        Optional<double?>("--channel-hz", "The width of a channel."),
        Optional<uint?>("--channels", "The number of channels."),
        Optional<string>("--preset", $"In place of those three: {string.Join(", ", SpectrumPresets.Names)}."),
        Optional<uint?>("--channels-per-band", "How many a radio measures at once."),
    ];

    private static readonly Option[] OfNetwork =
    [
        Optional<string>("--sharing", "shared, exclusive or reuse."),
        Optional<string>("--profile", "tuned or paper."),
        Optional<double?>("--radius-m", "Stations this close are neighbours."),
        Optional<double?>("--threshold-dbm", "A channel is busy above this."),
        Optional<uint?>("--round-ms", "How often a radio measures."),
        Optional<uint?>("--stale-after-ms", "How long a measurement counts."),
        Optional<uint?>("--permit-ms", "How long a permit lasts."),
    ];

    public static Command Create()
    {
        var command = new Command("new", "Print a network file for a site list.") { Name, Sites };
        command.SetLongAction(Run);
        return command.With(
            [.. OfSpectrum, Allowed, .. OfNetwork, Demand, TextFile.JsonOut, .. ReadingOptions.ForSites]);
    }

    public static IEnumerable<uint> ReadChannels(string? list) => list?.Split(',').Select(ReadChannel) ?? [];

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        Action<string> write = parsed.JsonWriter(cancellation);
        Network network = Build(parsed);
        using var sites = TextInput.Open(parsed.GetRequiredValue(Sites), parsed.ReadOptions());
        parsed.Warn(network.AddSites(sites, parsed.GetValue(Demand)));
        string[] faults = [.. NetworkValidator.CheckNew(network).Select(fault => fault.ToString())];
        if (faults.Length > 0)
        {
            throw new BadInputException(string.Join('\n', faults));
        }

        parsed.EndProgress();
        write(NetworkFileWriter.Write(network));
    }

    private static Network Build(ParseResult parsed)
    {
        var network = parsed.ToMessage<Network>([Name, .. OfNetwork]);
        network.Spectrum = parsed.ToMessage<SpectrumSettings>(OfSpectrum);
        network.Spectrum.Allowed.AddRange(ReadChannels(parsed.GetValue(Allowed)));
        network.Profile = network.HasProfile ? network.Profile : NetworkDefaults.Profile;
        network.RadiusM = NetworkDefaults.RadiusMOf(network);
        network.ThresholdDbm = NetworkDefaults.ThresholdDbmOf(network);
        return network;
    }

    private static uint ReadChannel(string text) => uint.TryParse(text, out uint channel)
        ? channel
        : throw new BadInputException(
            $"--allowed: {UserText.Quote(text)} is not a channel. Give numbers, such as 15,20,25.");

    private static Option<T> Optional<T>(string name, string description) => new(name) { Description = description };
}
