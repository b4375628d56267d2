using System.Xml.Linq;
using IoTRan.Tests.Support;

namespace IoTRan.Tests;

public sealed class LayoutTests
{
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["IoTRan.Radio"] = 0,
        ["IoTRan.Access"] = 1,
        ["IoTRan.Api"] = 1,
        ["IoTRan.Slots"] = 1,
        ["IoTRan.Spectrum"] = 1,
        ["IoTRan.Uplink"] = 1,
        ["IoTRan.Control"] = 2,
        ["IoTRan.Emulator"] = 3,
        ["IoTRan.Exact"] = 3,
        ["IoTRan.Formats"] = 3,
        ["IoTRan.Grains"] = 3,
        ["IoTRan.Adapters"] = 4,
        ["IoTRan.Commands"] = 4,
        ["IoTRan.Studies"] = 4,
        ["IoTRan.WebConsole"] = 5,
        ["IoTRan.Cli"] = 6,
        ["IoTRan.Silo"] = 6,
    };

    [Fact]
    public void EveryProject_UsesOnlyLowerFloors()
    {
        Assert.Equal(Floors.Keys.Order(), Projects().Keys.Order());
        foreach (string project in Floors.Keys)
        {
            Assert.All(References(project, "ProjectReference"), used => Assert.True(Floors[used] < Floors[project], project));
        }
    }

    // The other libraries give it traffic, queues and its baseline's plans. The grains are on its own floor, so out of its reach.
    [Fact]
    public void Emulator_RunsNoneOfTheStationsProtocols() =>
        Assert.DoesNotContain("IoTRan.Spectrum", References("IoTRan.Emulator", "ProjectReference"));

    [Fact]
    public void Silo_DoesNotLoadTheSolvers() =>
        Assert.DoesNotContain("IoTRan.Exact", References("IoTRan.Silo", "ProjectReference"));

    [Fact]
    public void Libraries_BelowTheCommands_KnowNoCommandLine() => Assert.All(
        Floors.Keys.Where(project => Floors[project] < Floors["IoTRan.Commands"]),
        project => Assert.DoesNotContain("System.CommandLine", References(project, "PackageReference")));

    [Theory]
    [InlineData("IoTRan.Access")]
    [InlineData("IoTRan.Control")]
    [InlineData("IoTRan.Slots")]
    [InlineData("IoTRan.Spectrum")]
    [InlineData("IoTRan.Uplink")]
    public void Algorithms_KnowNothingOfOrleans(string library) =>
        Assert.DoesNotContain(References(library, "PackageReference"), package => package.Contains("Orleans"));

    // The one rule of .editorconfig that only "dotnet format style" knows, which compiles everything again to check it.
    [Fact]
    public void Usings_AreSorted_WithSystemFirst()
    {
        static bool IsSorted(string file)
        {
            string[] names = [.. File.ReadLines(file).TakeWhile(line => line.StartsWith("using ", StringComparison.Ordinal))
                .Select(line => line["using ".Length..].TrimEnd(';')).Where(name => !name.Contains(' '))];
            return names.SequenceEqual(
                names.OrderBy(name => name.Split('.')[0] != "System").ThenBy(name => name, StringComparer.OrdinalIgnoreCase));
        }

        string[] folders = ["src", "silo", "client", "tests"];
        string[] unsorted =
        [
            .. folders
                .SelectMany(folder => Directory.GetFiles($"{Repository.Root}/{folder}", "*.cs", SearchOption.AllDirectories))
                .Where(file => !file.Split('/', '\\').Contains("obj") && !IsSorted(file)),
        ];
        Assert.True(unsorted.Length == 0, $"Run \"dotnet format style\" for: {string.Join(' ', unsorted)}");
    }

    private static Dictionary<string, string> Projects()
    {
        string[] folders = ["src", "silo", "client"];
        return folders
            .SelectMany(
                folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.csproj", SearchOption.AllDirectories))
            .ToDictionary(path => Path.GetFileNameWithoutExtension(path));
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(Projects()[project]).Descendants(kind)
            .Select(reference => Path.GetFileName((string)reference.Attribute("Include")!).Replace(".csproj", ""));
}
