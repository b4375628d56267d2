using IoTRan.Api;
using IoTRan.Uplink;
using IoTRan.Uplink.Live;
using IoTRan.Uplink.Model;

namespace IoTRan.Formats;

/// <summary>Reads an uplink's plan: a row for each node and order, with the classes in columns of their own or in one.</summary>
public sealed class UplinkPlanReader(UplinkProblem problem)
{
    private static readonly BlockColumn Node = new("aggregator", "aggregatorid", "node", "nodeid", "ma", "id");
    private static readonly BlockColumn Share = new("share", "fraction", "weight", "probability");
    private static readonly BlockColumn Subcarriers = new("subcarriers", "subcarriercount");
    private static readonly BlockColumn Order = new("order", "priorityorder", "priorities", "priority");

    private readonly IdMatcher _classes = new("class", [.. problem.Traffic.Classes.Select(each => each.Name)]);

    // One place more than there are classes shows an order that is too long.
    private readonly BlockColumn[] _places =
    [
        .. Enumerable.Range(1, problem.Traffic.Count + 1)
            .Select(place => new BlockColumn($"priority_{place}", $"class{place}", $"rank{place}")),
    ];

    /// <summary>The aggregators, and then the server.</summary>
    public IdMatcher Nodes { get; } =
        new("aggregator", [.. problem.Aggregators.Select(each => each.Id), UplinkOutcome.ServerId]);

    /// <summary>A plan with no figures.</summary>
    public UplinkPlan Read(TextInput input)
    {
        List<OrderShare>[] mixes = [.. Nodes.Ids.Select(_ => new List<OrderShare>())];
        var counts = new int?[mixes.Length];
        HashSet<(int Node, string Order)> seen = [];
        bool hasOneColumn = !input.StartsAsJson && BlockTable.Find(input, Node, Order) is not null;
        var shape = new PlanShape([Node, hasOneColumn ? Order : _places[0]], [Share, Subcarriers, .. _places.Skip(1)], Rows);
        PlanFile.Scan(input, shape, Nodes, row =>
        {
            (double share, int? count) = (row.Number(Share) ?? 1, row.Whole(Subcarriers));
            string[] names = hasOneColumn ? Split(row.Text(Order)) : [.. _places.Select(row.Text).Where(name => name.Length > 0)];
            if (Nodes.Find(IdOf(row)) is not int node)
            {
                return;
            }

            counts[node] = row.Agreed(Subcarriers, count, counts[node]);
            if (names.Length > 0 && !seen.Add((node, string.Join('\n', names))))
            {
                Nodes.NoteRepeat(Nodes.Ids[node], "has one order");
            }
            else if (names.Length > 0)
            {
                mixes[node].Add(new OrderShare([.. names.Select(name => ClassOf(name, node)).OfType<int>()], share));
            }
        });
        OrderShare[][] all = Array.ConvertAll(mixes, mix => mix.ToArray());
        return new UplinkPlan(all[^1], all[..^1], Array.ConvertAll(counts[..^1], count => count ?? 0), [], 0, 0, []);
    }

    // The first mark that the text has parts the names, so that a name may have a space in it.
    private static string[] Split(string order)
    {
        char mark = ">,;| ".FirstOrDefault(order.Contains, '>');
        return order.Trim('[', ']', '(', ')').Split(mark, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    private string IdOf(PlanRow row)
    {
        string id = row.Text(Node);
        return ColumnNames.Plain(id) == "server" && !Nodes.Ids.Contains(id) ? UplinkOutcome.ServerId : id;
    }

    private int? ClassOf(string name, int node)
    {
        // Python prints a list's names in quotes.
        int? found = _classes.Find(name is ['\'', .. var inner, '\''] && !_classes.Ids.Contains(name) ? inner : name);
        if (found is null)
        {
            Nodes.Note("unknown_class", Nodes.Ids[node], $"has class {UserText.Quote(name)} in an order, and the input does not");
        }

        return found;
    }

    private IEnumerable<PlanRow> Rows(JsonPlan json)
    {
        IEnumerable<PlanRow> RowsOf(string id, JsonPlan mix) => mix.ItemsOrNull()
            .Select(part => JsonPlan.Row(Node, id, [(Share, part["share"]), .. _places.Zip(part["order"].Items())]));

        return RowsOf(UplinkOutcome.ServerId, json.Needed("server"))
            .Concat(json["aggregators"].ById().SelectMany(each => RowsOf(each.Id, each.Value)))
            .Concat(json["subcarriers"].ById().Select(each => JsonPlan.Row(Node, each.Id, (Subcarriers, each.Value))));
    }
}
