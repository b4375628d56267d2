namespace IoTRan.Formats;

/// <summary>Finds a site list that has no positions.</summary>
public static class IdList
{
    /// <summary>Whether it has ids and details, and nothing else. Many other tables have ids too.</summary>
    public static bool Recognises(TextInput input) => Find(input) is { } table && !OtherColumns(table).Any();

    /// <summary>A title such as "Station list" names an id too, but the rows below it do not fit.</summary>
    public static Table? Find(TextInput input) =>
        Table.Candidates(input, header => SiteColumns.OfIds(header, input.Options) is not null)
            .FirstOrDefault(table => table.Mostly(row => table.ShapeFault(row) is null));

    /// <summary>The names of those that hold neither ids nor details.</summary>
    public static IEnumerable<string> OtherColumns(Table table) => Enumerable.Range(0, table.Header.Filled)
        .Except(SiteColumns.OfIds(table.Header.Fields, table.Input.Options)!.Ids)
        .Except(DetailColumns.PlacesIn(table.Header.Fields))
        .Select(column => table.WrittenNames[column])
        .Where(name => name.Length > 0);
}
