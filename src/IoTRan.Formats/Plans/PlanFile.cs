namespace IoTRan.Formats;

/// <summary>How one kind of plan is laid out.</summary>
/// <param name="Needed">The columns that its table must have.</param>
/// <param name="Optional">Those that it may have.</param>
/// <param name="RowsOfJson">Turns our JSON for it into the table's rows.</param>
internal sealed record PlanShape(BlockColumn[] Needed, BlockColumn[] Optional, Func<JsonPlan, IEnumerable<PlanRow>> RowsOfJson);

/// <summary>Reads a plan as a table or as our JSON, whichever it is.</summary>
internal static class PlanFile
{
    public static void Scan(TextInput input, PlanShape shape, IdMatcher matcher, Action<PlanRow> takeRow)
    {
        if (input.StartsAsJson)
        {
            JsonPlan.Scan(input, shape, matcher, takeRow);
            return;
        }

        BlockTable table = new BlockTable(input, shape.Needed).WithOptional(shape.Optional);
        table.Scan(row => takeRow(new CsvRow(table, row))).WarnOfSkipped();
    }

    private sealed class CsvRow(BlockTable table, TableRow row) : PlanRow
    {
        public override string Text(BlockColumn column) => table.Has(column) ? table.Text(row, column) : "";

        public override Exception Fault(BlockColumn column, string problem) => table.Fault(row, column, problem);

        protected override double ReadNumber(BlockColumn column, bool mayHaveThousands) =>
            table.Number(row, column, mayHaveThousands);
    }
}
