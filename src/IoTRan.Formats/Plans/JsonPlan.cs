using System.Text.Json;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>A value in a plan's JSON, with the path that messages name it by. One that is absent counts as null.</summary>
internal sealed record JsonPlan(string FileName, IdMatcher Matcher, string Path, JsonElement Value)
{
    public bool IsObject => Value.ValueKind == JsonValueKind.Object;

    private bool IsNull => Value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public JsonPlan this[string name]
    {
        get
        {
            JsonElement field = default;
            if (!IsNull)
            {
                Of(JsonValueKind.Object, "an object in { }").TryGetProperty(name, out field);
            }

            return Child(name, field);
        }
    }

    public static void Scan(TextInput input, PlanShape shape, IdMatcher matcher, Action<PlanRow> takeRow) =>
        JsonDocuments.Read(input, (root, _) =>
        {
            foreach (PlanRow row in shape.RowsOfJson(new JsonPlan(input.Name, matcher, Path: "", root)))
            {
                takeRow(row);
            }

            return matcher;
        });

    /// <summary>A row whose first column has the id, and whose others have these values.</summary>
    public static PlanRow Row(BlockColumn idColumn, string id, params (BlockColumn Column, JsonPlan Value)[] cells) =>
        new JsonRow(idColumn, id, cells);

    public JsonPlan Needed(string name) => this[name] is { IsNull: false } field
        ? field
        : throw new BadInputException($"{FileName}: no field \"{name}\". Give the JSON that \"plan\" prints for this problem.");

    /// <summary>An object's fields, whose names are ids. The matcher is told of one that comes twice.</summary>
    public IEnumerable<(string Id, JsonPlan Value)> ById()
    {
        HashSet<string> seen = [];
        foreach (JsonProperty field in IsNull ? [] : Of(JsonValueKind.Object, "an object by ids").EnumerateObject().ToArray())
        {
            if (seen.Add(field.Name))
            {
                yield return (field.Name, Child(field.Name, field.Value));
            }
            else
            {
                Matcher.NoteRepeat(field.Name);
            }
        }
    }

    public IEnumerable<JsonPlan> Items() => IsNull
        ? []
        : Of(JsonValueKind.Array, "a list in [ ]").EnumerateArray().Select(item => this with { Value = item });

    /// <summary>An empty list gives one null, since its owner is listed all the same.</summary>
    public IEnumerable<JsonPlan> ItemsOrNull() => Items().DefaultIfEmpty(this with { Value = default });

    private JsonPlan Child(string name, JsonElement value) =>
        this with { Path = Path.Length == 0 ? name : $"{Path}.{name}", Value = value };

    private JsonElement Of(JsonValueKind kind, string wanted) =>
        Value.ValueKind == kind ? Value : throw Fault($"is not allowed. Give {wanted}.");

    private string Text() => IsNull ? "" : Value.AsText() ?? throw Fault("is not allowed. Give one number or name.");

    private BadInputException Fault(string problem) =>
        new($"{FileName}{(Path.Length == 0 ? "" : $", field {UserText.Quote(Path)}")}: {Value.Shown()} {problem}");

    private sealed class JsonRow(BlockColumn idColumn, string id, (BlockColumn Column, JsonPlan Value)[] cells) : PlanRow
    {
        public override string Text(BlockColumn column) => column.Name == idColumn.Name ? id : ValueOf(column)?.Text() ?? "";

        public override Exception Fault(BlockColumn column, string problem) => (ValueOf(column) ?? cells[0].Value).Fault(problem);

        protected override double ReadNumber(BlockColumn column, bool mayHaveThousands) =>
            PlainNumber.Read(Text(column)) ?? throw Fault(column, "is not allowed. Give a number.");

        private JsonPlan? ValueOf(BlockColumn column) => Array.Find(cells, cell => cell.Column.Name == column.Name).Value;
    }
}
