using System.Globalization;
using System.Text;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Cli.Inspect;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Silo.Security;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Formats;

/// <summary>Every format, damaged at random, gives a result or a clean error. A failure names the seed.</summary>
public sealed class RandomDamageTests : IDisposable
{
    private const string Stations = "--stations planning/stations.csv";
    private const string Sense = $"plan sense {Stations} --channels 3 --radius-m 160 --threshold-dbm -72";
    private const string Slots = "plan slots --method mintp";
    private const string Access = "plan access --channels 2 --method greedy";
    private const string Share = "plan share --preset 802.15.4 --allowed 15";

    private static readonly int Runs =
        int.Parse(Environment.GetEnvironmentVariable("IOTRAN_DAMAGE_RUNS") ?? "30", CultureInfo.InvariantCulture);

    private readonly ScratchFolder _folder = new();

    /// <summary>A sample, its kind, and the command that plans from it, if one needs no silo.</summary>
    public static TheoryData<string, string, string?> Formats { get; } = new()
    {
        { "lab.json", "network", null },
        { "lab-reports.jsonl", "feed", null },
        { "lab-sweep.csv", "sweep", null },
        { "uplink/plant.json", "uplink", "plan uplink" },
        { "planning/stations.csv", "sites", "plan bands --bands 2 --stations" },
        { "planning/gateways.csv", "sites", "plan bands --bands 2 --skip-bad --stations" },
        { "planning/gateways.geojson", "sites", "plan bands --bands 2 --skip-bad --stations" },
        { "planning/energy.csv", "energy", $"{Sense} --energy" },
        { "planning/truth.csv", "truth", $"{Sense} --energy planning/energy.csv --truth" },
        { "planning/rewards.csv", "rewards", $"plan channels {Stations} --radius-m 160 --rewards" },
        { "building/wifi-links.csv", "links", $"{Share} --links" },
        { "building/wifi-stations.csv", "sites", $"{Share} --stations" },
        { "building/zigbee-energy.csv", "energy", $"{Share} {Stations} --energy" },
        { "building/zigbee-today.csv", "plan", $"{Share} {Stations} --current" },
        { "surveys/hall.txt", "survey", $"{Share} --survey" },
        { "surveys/cellar.txt", "survey", $"{Share} --skip-bad --survey" },
        { "slots/gains.csv", "gains", Slots },
        { "slots/positions.csv", "positions", $"{Slots} slots/gains.csv --positions" },
        { "signals/rssi-long.csv", "gains", Slots },
        { "signals/rssi-wide.csv", "gains", Slots },
        { "signals/mesh.k7", "gains", Slots },
        { "signals/readings.json", "gains", Slots },
        { "signals/silence.json", "gains", "plan fuse signals/readings.json --noise" },
        { "signals/readings.json", "gains", "plan fuse --noise signals/silence.json" },
        { "access/pairs.csv", "pairs", Access },
        { "access/rates.csv", "rates", $"{Access} access/pairs.csv --rates" },
        { "access/trace.csv", "activity", Access },
        { "access/log.csv", "activity", Access },
        { "lorawan/chirpstack.ndjson", "lorawan", Slots },
        { "lorawan/gateway-frames.txt", "lorawan", Access },
        { "lorawan/things-stack.json", "lorawan", Slots },
        { "lorawan/two-days.ndjson", "lorawan", "report --skip-bad" },
    };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EveryKind_IsAmongTheFormats() => Assert.Equal(
        InputKind.All.Select(kind => kind.Name).Distinct().Order(), Formats.Select(row => (string)row[1]).Distinct().Order());

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Command_GivesAResultOrACleanError(string sample, string kind, string? plan)
    {
        string[] commands = ["inspect", $"inspect --kind {kind}", plan ?? "inspect"];
        foreach (string command in commands)
        {
            CommandRun whole = await RunAsync(command, Sample(sample));
            Assert.True(whole.ExitCode == 0, $"{command}: {whole.Error}");
        }

        for (int seed = 0; seed < Runs; seed++)
        {
            string path = Damaged(File.ReadAllBytes(Sample(sample)), seed);
            CommandRun? run = null;

            Exception? crash = await Record.ExceptionAsync(async () => run = await RunAsync(commands[seed % 3], path));

            bool isClean = run is { ExitCode: 0, Output: ['{', ..] } or { ExitCode: 1, Error.Length: > 0 }
                || (run is { ExitCode: 2, Output: "" } && run.Error.Contains(path));
            Assert.True(isClean, $"Seed {seed}, {commands[seed % 3]}: {crash}{run?.Error}");
        }
    }

    [Fact]
    public void Sweep_OnItsWayIntoChannels_GivesLevelsOrACleanError() =>
        ReadDamaged(File.ReadAllBytes(Sample("lab-sweep.csv")), path =>
        {
            var network = new Welcome { Spectrum = new BandPlan(5170e6, 20e6, 8, 2).ToSpectrum() };
            var settings = new SweepSettings { TrimShare = 0.1, Mask = SpurMask.Parse(["5200M"]) };
            var reporter = new SweepReporter(path, "a", settings, say: _ => { }) { NetworkName = "lab" };
            using var input = TextInput.Open(path);
            foreach (SweepRow row in LineReader.ReadSkipping(input, SweepRowParser.Parse))
            {
                Assert.All(reporter.Add(row, network, 0, 0), report => Assert.InRange(report.FirstChannel, 0u, 7u));
            }
        });

    [Fact]
    public void Credentials_GiveSomeOrAnErrorThatHidesTheTokens()
    {
        const string Text = """
            {"credentials": [
              {"name": "ada", "role": "operator", "token": "first-secret-of-some-length"},
              {"name": "g", "role": "station", "token": "second-secret-of-some-length", "network": "lab", "stations": ["a"]}]}
            """;

        List<string> errors = ReadDamaged(Encoding.UTF8.GetBytes(Text), path => Assert.NotEmpty(CredentialsFile.Read(path)));

        Assert.NotEmpty(errors);
        Assert.DoesNotContain(errors, error => error.Contains("secret"));
    }

    private static Task<CommandRun> RunAsync(string command, string path) =>
        CommandRun.OfAsync([.. command.Split(' ').Select(word => word.Contains('/') ? Sample(word) : word), path, "--json"]);

    private static string Sample(string name) => Path.Combine(Repository.Root, "samples", name);

    private List<string> ReadDamaged(byte[] file, Action<string> read)
    {
        List<string> errors = [];
        for (int seed = 0; seed < Runs; seed++)
        {
            string path = Damaged(file, seed);
            if (Record.Exception(() => read(path)) is { } failure)
            {
                Assert.True(failure is BadInputException && failure.Message.Contains(path), $"Seed {seed}: {failure}");
                errors.Add(failure.Message);
            }
        }

        return errors;
    }

    private string Damaged(byte[] file, int seed)
    {
        string path = Path.Combine(_folder.Path, "damaged");
        File.WriteAllBytes(path, Damage.To(file, Seeds.Stream(seed, file.Length)));
        return path;
    }
}
