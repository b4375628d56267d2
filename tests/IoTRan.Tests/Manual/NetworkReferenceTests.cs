using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf.Reflection;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Storage;

namespace IoTRan.Tests.Manual;

/// <summary>Holds the manual's tables of the network file to the fields that exist, and to their defaults.</summary>
public sealed class NetworkReferenceTests
{
    private const string Plain = """
        {"name": "n", "spectrum": {"start_hz": 863e6, "channel_hz": 2e5, "channels": 4},
         "stations": [{"id": "a", "x": 0, "y": 0}],
         "uplink": {"classes": [{"name": "c", "packet_bytes": 10, "a": 1, "b": 1}], "server": {"rate_bps": 1e6}}}
        """;

    private static readonly ManualTable[] Tables =
        [.. new ManualPage("docs/settings.md").Tables.Where(table => table.Header[0].Text == "Field")];

    [Fact]
    public void Fields_AreThoseOfTheNetworkFile() => Assert.Equal(
        Paths(Network.Descriptor).Order(),
        Tables.SelectMany(table => table.Rows).SelectMany(row => row[0].Code).Distinct().Order());

    // A default is set as code. Its column is headed "Default", or names the profile or the preset that brings it.
    [Fact]
    public void WritingADefaultOut_ChangesNothing_AndAnotherNumberDoes()
    {
        (string Path, string Column, string Value)[] defaults =
        [
            .. from table in Tables
               from column in table.Header.Index()
               where column.Item.Text == "Default" || column.Item.Code.Length > 0
               from row in table.Rows
               from value in row[column.Index].Code
               select (row[0].Text, column.Item.Text, value),
        ];

        Assert.NotEmpty(defaults);
        Assert.All(defaults, stated =>
        {
            string Meaning(JsonNode? value) => MeaningOf(Without(stated.Path, stated.Column), stated.Path, value);
            bool isNumber = double.TryParse(stated.Value, CultureInfo.InvariantCulture, out double number);
            JsonNode written = isNumber ? number : bool.TryParse(stated.Value, out bool flag) ? flag : stated.Value;

            Assert.True(Meaning(null) == Meaning(written), $"{stated} is not the default.");
            Assert.True(!isNumber || Meaning(null) != Meaning(number + 1), $"{stated} is not checked by this test.");
        });
    }

    // The controls have a page of their own.
    private static IEnumerable<string> Paths(MessageDescriptor message) =>
        message.Fields.InDeclarationOrder().SelectMany(field =>
            field is { FieldType: FieldType.Message, IsMap: false, Name: not "controls" }
                ? Paths(field.MessageType).Select(path => $"{field.Name}{(field.IsRepeated ? "[]" : "")}.{path}")
                : [field.Name]);

    /// <summary>A network in which the field applies, and is not given.</summary>
    private static JsonNode Without(string path, string column)
    {
        JsonNode network = JsonNode.Parse(Plain)!;
        if (column is "tuned" or "paper")
        {
            network["profile"] = column;
        }
        else if (column != "Default")
        {
            network["spectrum"] = new JsonObject { ["preset"] = column };
        }
        else if (path.StartsWith("moves.", StringComparison.Ordinal))
        {
            network["sharing"] = "shared";
            network["moves"] = path == "moves.approval" ? [] : new JsonObject { ["approval"] = true };
        }

        return network;
    }

    private static string MeaningOf(JsonNode network, string path, JsonNode? value)
    {
        if (value is not null)
        {
            string[] steps = path.Split('.');
            JsonNode parent = steps[..^1].Aggregate(network, (node, step) => step.EndsWith(']')
                ? node[step[..^2]]![0]!
                : node[step] ??= new JsonObject());
            parent[steps[^1]] = value;
        }

        NetworkSpec spec = NetworkTranslation.ToSpec(Network.Parser.ParseJson(network.ToJsonString()));
        return JsonSerializer.Serialize(spec with { Document = "" }, GrainJson.Options);
    }
}
