using System.Text.Json;
using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Reads GeoJSON (RFC 7946) as the table of a site list: a row for each feature, with its point and its properties.
/// </summary>
public static partial class GeoJsonPoints
{
    private const string Id = "id";

    public static bool Recognises(TextInput input) => JsonStart.FieldsOf(input.Start) is var fields
        && (fields.Contains("features") || (fields.Contains("type") && fields.Overlaps(["geometry", "coordinates"])));

    public static Table Read(TextInput input) => JsonDocuments.Read(
        input,
        (root, lines) => ToTable(input, root, lines),
        start => JsonSize.RefuseIfLarge(start, input.Name, _ => InputLimits.Sites));

    private static Table ToTable(TextInput input, JsonElement root, JsonLines lines)
    {
        RefuseOtherDatum(input, root);
        JsonElement[] features = FieldOf(root, "features") switch
        {
            { ValueKind: JsonValueKind.Undefined } => [root],
            { ValueKind: JsonValueKind.Array } list when list.GetArrayLength() > 0 => [.. list.EnumerateArray()],
            _ => throw new BadInputException($"{input.Name}: \"features\" lists none. Add a point for each site."),
        };
        string[] properties = UsedProperties(input.Options, features);
        string[] named = ColumnNames.Renamed(properties, input.Options);

        // A property says more than the feature's own id, which is often a counter, or than an altitude above the sea.
        bool hasIds = features.Any(feature => FieldOf(feature, Id).AsText() is not null)
            && SiteColumns.OfIds(named, input.Options) is null;
        bool hasAltitudes = features.Any(feature => PointOf(feature) is [_, _, _, ..])
            && !HeightColumns.Height.IsIn(named) && !HeightColumns.Floor.IsIn(named);
        string[] coordinates = hasAltitudes ? ["longitude", "latitude", "z"] : ["longitude", "latitude"];
        TableRow ToRow(JsonElement feature)
        {
            string[]? point = PointOf(feature);
            string[] fields =
            [
                .. coordinates.Select((_, axis) => point?.ElementAtOrDefault(axis) ?? ""),
                .. properties.Select(name => FieldOf(FieldOf(feature, "properties"), name).AsText()?.Trim() ?? ""),
                .. hasIds ? [FieldOf(feature, Id).AsText() ?? ""] : Array.Empty<string>(),
            ];
            return new TableRow(lines.Of(feature), fields) { Fault = point is null ? NoPoint(feature) : null };
        }

        input.Layout["format"] = "geojson";
        string[] names = [.. coordinates, .. properties, .. hasIds ? [Id] : Array.Empty<string>()];
        return Table.OfRecords(input, names, Array.ConvertAll(features, ToRow));
    }

    // Features may each have properties of their own, and a column for every one would not fit in memory.
    private static string[] UsedProperties(ReadOptions options, JsonElement[] features)
    {
        bool IsUsed(string name) =>
            (SiteColumns.OfIds([name], options) is not null || DetailColumns.PlacesIn([name]).Any()
                || options.Columns.Any(choice => ColumnNames.Plain(choice.Name) == ColumnNames.Plain(name)))
            && SiteColumns.OfIds([Id, name], options) is not null;

        return
        [
            .. features.Select(feature => FieldOf(feature, "properties"))
                .Where(properties => properties.ValueKind == JsonValueKind.Object)
                .SelectMany(properties => properties.EnumerateObject().Select(property => property.Name))
                .Distinct()
                .Take(InputLimits.Columns)
                .Where(IsUsed)
                .DistinctBy(ColumnNames.Plain),
        ];
    }

    // The standard has only WGS 84, but GIS programs still write projections under "crs".
    private static void RefuseOtherDatum(TextInput input, JsonElement root)
    {
        string? name = FieldOf(FieldOf(FieldOf(root, "crs"), "properties"), "name").AsText();
        if (name is not null && !Wgs84().IsMatch(name) && input.Options.Unit is null)
        {
            throw new BadInputException($"{input.Name}: its coordinates are in {UserText.Quote(name)}, not in WGS 84. "
                + "Give their --units, such as metres, or export it in EPSG:4326.");
        }
    }

    // Null for any other geometry. GIS programs write a layer's single points as lists of one.
    private static string[]? PointOf(JsonElement feature)
    {
        JsonElement geometry = GeometryOf(feature);
        JsonElement point = (FieldOf(geometry, "type").AsText(), FieldOf(geometry, "coordinates")) switch
        {
            ("Point", var coordinates) => coordinates,
            ("MultiPoint", { ValueKind: JsonValueKind.Array } points) when points.GetArrayLength() == 1 => points[0],
            _ => default,
        };
        return point.ValueKind == JsonValueKind.Array ? [.. point.EnumerateArray().Select(axis => axis.AsText() ?? "")]
            : geometry.ValueKind == JsonValueKind.Null ? []
            : null;
    }

    private static BadLineException NoPoint(JsonElement feature)
    {
        string what =
            FieldOf(GeometryOf(feature), "type").AsText() is { } type ? $"a {UserText.Quote(type)}" : "a feature";
        return new($"{what} is not one point. Give each site a Point with its coordinates.", "not a point");
    }

    private static JsonElement GeometryOf(JsonElement feature) =>
        FieldOf(feature, "geometry") is { ValueKind: not JsonValueKind.Undefined } geometry ? geometry : feature;

    private static JsonElement FieldOf(JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(name, out JsonElement value) ? value : default;

    [GeneratedRegex("(CRS84h?|4326|4979)$", RegexOptions.IgnoreCase)]
    private static partial Regex Wgs84();
}
