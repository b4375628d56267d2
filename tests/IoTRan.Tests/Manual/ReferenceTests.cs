using System.Text.RegularExpressions;
using Google.Api;
using Google.Protobuf.Reflection;
using IoTRan.Api.V1;
using IoTRan.Cli.Inspect;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Manual;

/// <summary>Holds the references to the code. With IOTRAN_RECORD set, the generated parts are written anew.</summary>
public sealed partial class ReferenceTests
{
    private static readonly string[] ProductFolders = ["src", "silo", "client"];

    // Without comments, and with strings that are added together joined.
    private static readonly Lazy<string[]> Sources = new(() =>
    [
        .. from folder in ProductFolders
           from path in Directory.GetFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories)
           where !Path.GetRelativePath(Repository.Root, path).Split(Path.DirectorySeparatorChar).Contains("obj")
           select CommentOrSeam().Replace(File.ReadAllText(path), "").Replace("\\\"", "\""),
    ]);

    [Fact]
    public void GeneratedParts_AreUpToDate()
    {
        var reference = new CommandReference();

        AssertGenerated("docs/commands.md", "commands", reference.Commands());
        AssertGenerated("docs/settings.md", "silo", reference.SiloOptions());
        AssertGenerated("docs/api.md", "routes", Routes());
    }

    [Fact]
    public void Variables_AreThoseThatTheProgramsRead()
    {
        // The demo sets this one for its own silos.
        string[] read =
        [
            .. Sources.Value.SelectMany(source => Variable().Matches(source))
                .Select(match => match.Groups["name"].Value).Distinct().Except(["IOTRAN_DEMO_LINK"]),
        ];
        ManualTable table = new ManualPage("docs/settings.md").Tables.Single(each => each.Header[0].Text == "Variable");
        string? DefaultOf(string name) =>
            name == "IOTRAN_SERVER" ? IoTRan.Api.ServerList.DefaultAddress
            : Sources.Value.Select(source => Regex.Match(source, $"Choice\\(\"{name}\", \"(\\w+)\""))
                .FirstOrDefault(choice => choice.Success)?.Groups[1].Value;

        Assert.Equal(read.Order(), table.Rows.SelectMany(row => row[0].Code).Order());
        Assert.All(table.Rows, row => Assert.Equal(DefaultOf(row[0].Code[0]), row[1].Code.SingleOrDefault()));
    }

    [Fact]
    public async Task KindsOfFiles_AreThoseThatAreRead_AndTheirSamplesHaveTheColumns()
    {
        var page = new ManualPage("docs/formats.md");
        ManualCell[][] rows = page.Tables.Single(table => table.Header[0].Text == "Kind").Rows;

        Assert.Equal(InputKind.All.Select(kind => kind.Name).ToHashSet(), [.. rows.Select(row => row[0].Text)]);
        foreach (ManualCell[] row in rows)
        {
            string sample = Path.GetFullPath(row[0].Link!, Path.GetDirectoryName(page.FullPath)!);
            CommandRun inspected = await CommandRun.OfAsync("inspect", sample, "--json");

            Assert.Equal(row[0].Text, (string?)inspected.Json["kind"]);
            Assert.StartsWith(row[1].Text, await File.ReadAllTextAsync(sample));
        }
    }

    [Fact]
    public void EveryMessageInTroubleshooting_IsInTheSource()
    {
        var page = new ManualPage("docs/troubleshooting.md");
        string[] quoted = [.. page.Tables.SelectMany(table => table.Rows).Select(row => row[0].Text)];

        Assert.NotEmpty(quoted);
        Assert.All(quoted, message =>
        {
            var pattern = new Regex(string.Join(".+", message.Split('…').Select(part => Regex.Escape(part.Trim()))));
            Assert.True(Sources.Value.Any(pattern.IsMatch), $"No program says this any more: {message}");
        });
    }

    private static void AssertGenerated(string page, string name, string text)
    {
        string path = Path.Combine(Repository.Root, page);
        string written = File.ReadAllText(path).ReplaceLineEndings("\n");
        string opening = $"<!-- generated: {name} -->\n";
        int start = written.IndexOf(opening, StringComparison.Ordinal);
        Assert.True(start >= 0, $"{page} lacks {opening}");
        int end = written.IndexOf("<!-- end -->", start, StringComparison.Ordinal);
        string due = $"{written[..start]}{opening}\n{text}\n\n{written[end..]}";
        if (Environment.GetEnvironmentVariable("IOTRAN_RECORD") is not null)
        {
            File.WriteAllText(path, written = due);
        }

        Assert.True(written == due, $"{page} no longer matches the code. Run: .ci/record manual");
    }

    private static string Routes() => string.Join('\n', [
        "| Call | Route | Also takes |",
        "|---|---|---|",
        .. OperatorService.Descriptor.Methods.Select(RouteRow),
    ]);

    private static string RouteRow(MethodDescriptor call)
    {
        HttpRule? rule = call.GetOptions()?.GetExtension(AnnotationsExtensions.Http);
        string[] routes =
        [
            .. from each in rule?.AdditionalBindings.Prepend(rule) ?? []
               let path = string.Concat(each.Get, each.Post, each.Put, each.Patch, each.Delete)
               let verb = each.PatternCase.ToString().ToUpperInvariant()
               select $"`{verb} {path.Replace("/v1/networks/{network}/", "…/")}`",
        ];
        IEnumerable<string> fields = call.InputType.Fields.InDeclarationOrder()
            .Where(field => field is not { Name: "network", FieldType: FieldType.String })
            .Select(field => field.Name == rule?.Body ? $"`{field.Name}` as the body" : $"`{field.Name}`");
        return $"| `{call.Name}` | {string.Join(", ", routes)} | {string.Join(", ", fields)} |";
    }

    [GeneratedRegex("""^\s*//.*$|"\s*\+\s*\$?"(?!")""", RegexOptions.Multiline)]
    private static partial Regex CommentOrSeam();

    [GeneratedRegex("\"(?<name>IOTRAN_[A-Z_]+)\"")]
    private static partial Regex Variable();
}
