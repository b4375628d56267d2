using System.Globalization;
using IoTRan.Emulator.Scoring;
using IoTRan.Radio;
using IoTRan.Tests.Support;
using Xunit.Abstractions;
using static System.FormattableString;

namespace IoTRan.Tests.Emulator;

/// <summary>Plays the same small cells in the emulator and in ns-3. ns3/cell.cc says what each side decides.</summary>
[Collection(LiveTests.Long)]
public sealed class Ns3CellTests(ITestOutputHelper output)
{
    private const int Seed = 1;

    // More of them tell a true gap from chance.
    private static readonly int Packets =
        int.Parse(Environment.GetEnvironmentVariable("NS3_CELL_PACKETS") ?? "20000", CultureInfo.InvariantCulture);

    // ns-3 reads one of two equal frames unless the noise is near them too.
    private static readonly (double, double) TooWeakToCapture = (1, 1);
    private static readonly (double, double) Equal = (20, 20);
    private static readonly (double, double) Spread = (5, 35);

    private static readonly SmallCell Light = new(Devices: 5, Channels: 1, Load: 0.1, Retries: 3, PacketKind.Report);
    private static readonly SmallCell Busy = Light with { Devices = 20, Load = 0.5 };
    private static readonly SmallCell Full = Light with { Devices = 20, Load = 1, Retries = 0 };
    private static readonly SmallCell Swamped = Full with { Devices = 50, Load = 3 };
    private static readonly SmallCell Storm = new(Devices: 50, Channels: 4, Load: 4, Retries: 3, PacketKind.Alarm);
    private static readonly SmallCell Burst = Storm with { Devices = 16, Load = 1, Waking = Waking.Together };

    private static readonly SmallCell[] Alike =
    [
        .. new[] { Light, Busy, Full, Swamped, Storm, Burst }.SelectMany(cell => new[]
        {
            cell with { SnrDb = TooWeakToCapture },
            cell with { SnrDb = Equal, HasFading = true },
            cell with { SnrDb = Spread },
            cell with { SnrDb = Spread, HasFading = true },
        }),
        Busy with { SnrDb = Spread, HasFading = true, AckLoss = 0.3 },
    ];

    private static readonly SmallCell[] Unlike =
    [
        .. new[] { Light, Busy, Full, Storm }
            .Select(cell => cell with { SnrDb = Spread, HasFading = true, IsStrongestFirst = false }),
        .. new[] { Busy, Full, Storm, Burst }.Select(cell => cell with { SnrDb = Equal }),
        Light with { SnrDb = (-0.5, -0.5), Retries = 0 },
        Light with { SnrDb = Spread, HasFading = true, Load = 0.5, Waking = Waking.Overlapping },
    ];

    [Ns3Fact]
    public async Task SmallCells_DeliverWithinTwoPointsOfNs3_WhereTheModelsAreOfOneKind()
    {
        using var folder = new ScratchFolder();
        string program = await BuildAsync(folder);

        List<Comparison> alike = await CompareAsync(program, Alike, "Of one kind");
        List<Comparison> unlike = await CompareAsync(program, Unlike, "Different in kind");

        Assert.All(alike, each => Assert.InRange(each.GapPoints, -2, 2));

        // Delivery at light load hides a wrong count of retries, and this does not.
        Assert.All(alike, each => Assert.InRange(each.Ours.Tries / each.Theirs.Tries, 0.95, 1.05));

        // The comparison can fail: a receiver that cannot pick the strongest is seen to deliver less.
        Assert.Contains(unlike, each => !each.Cell.IsStrongestFirst && each.GapPoints > 10);
    }

    // Nearly all the time goes in ns-3's libraries, so optimising would only slow the build.
    private static async Task<string> BuildAsync(ScratchFolder folder)
    {
        string source = Path.Combine(Repository.Root, "ns3", "cell.cc");
        string program = Path.Combine(folder.Path, "cell");
        string[] modules = ["lr-wpan", "spectrum", "propagation", "mobility", "network", "core"];
        using var compiler = new RunningProgram(
            "g++",
            ["-std=c++17", "-Wall", "-Wextra", "-Werror", source, "-o", program, .. modules.Select(m => $"-lns3-{m}")]);

        Assert.True(await compiler.ExitCodeAsync() == 0, compiler.Errors);
        return program;
    }

    private static async Task<Comparison> PlayAsync(string program, SmallCell cell, int seed)
    {
        ILookup<int, int> traffic = cell.DrawTraffic(Packets, Seeds.Stream(seed, stream: 1));
        using var ns3 = new RunningProgram(
            program,
            [
                $"--channels={cell.Channels}", $"--retries={cell.Retries}", $"--backoff={cell.BackoffSlots}",
                $"--deadline={cell.Kind.DeadlineSlots()}", Invariant($"--ack-loss={cell.AckLoss}"), $"--seed={seed}",
                $"--fading={(cell.HasFading ? 1 : 0)}", $"--strongest-first={(cell.IsStrongestFirst ? 1 : 0)}",
            ]);
        IEnumerable<string> snrs = Enumerable.Range(0, cell.Devices).Select(each => Invariant($"{cell.SnrDbOf(each)}"));
        string[] packets = [.. traffic.SelectMany(slot => slot.Select(device => $"{slot.Key} {device}"))];
        ns3.WriteLine(string.Join('\n', [$"{cell.Devices}", .. snrs, .. packets]));
        ns3.EndInput();

        Assert.True(await ns3.ExitCodeAsync() == 0, ns3.Errors);
        double[] printed = [.. ns3.Output.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        (long delivered, long tries) = cell.Emulate(traffic, leastSinr: printed[2], Seeds.Stream(seed, stream: 2));
        double offered = packets.Length;
        return new(cell, (delivered / offered, tries / offered), (printed[0] / offered, printed[1] / offered));
    }

    private async Task<List<Comparison>> CompareAsync(string program, SmallCell[] cells, string title)
    {
        output.WriteLine($"\n{title}\n");
        output.WriteLine("| Devices | Channels | Load | Retries | SNR, dB | With | Ours | ns-3 | Gap | Tries |");
        output.WriteLine("|--:|--:|--:|--:|---|---|--:|--:|--:|---|");
        List<Comparison> comparisons = [];
        foreach (SmallCell cell in cells)
        {
            comparisons.Add(await PlayAsync(program, cell, Seed + comparisons.Count));
            output.WriteLine(comparisons[^1].ToString());
        }

        return comparisons;
    }

    /// <summary>The figures are for each packet offered.</summary>
    private sealed record Comparison(
        SmallCell Cell, (double Delivered, double Tries) Ours, (double Delivered, double Tries) Theirs)
    {
        public double GapPoints => 100 * (Ours.Delivered - Theirs.Delivered);

        public override string ToString()
        {
            (double least, double most) = Cell.SnrDb;
            string snr = most > least ? Invariant($"{least} to {most}") : Invariant($"{least}");
            string?[] traits =
            [
                Cell.Kind == PacketKind.Alarm ? "alarms" : null,
                Cell.Waking == Waking.Spaced ? null : Cell.Waking.ToString().ToLowerInvariant(),
                Cell.HasFading ? "fading" : null,
                Cell.AckLoss > 0 ? Invariant($"{Cell.AckLoss:0%} of acknowledgements lost") : null,
                Cell.IsStrongestFirst ? null : "random order",
            ];
            return Invariant($"| {Cell.Devices} | {Cell.Channels} | {Cell.Load} | {Cell.Retries} | {snr} ")
                + Invariant($"| {string.Join(", ", traits.OfType<string>())} | {Ours.Delivered:0.0%} ")
                + Invariant($"| {Theirs.Delivered:0.0%} | {GapPoints:+0.0;-0.0;0.0} ")
                + Invariant($"| {Ours.Tries:0.00}, {Theirs.Tries:0.00} |");
        }
    }
}
