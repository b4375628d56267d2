using System.Buffers;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>
/// Notices a table that stops inside its last number, where -8 is what is left of -81.55. Many whole files lack their last line
/// end, so that alone says nothing.
/// </summary>
internal sealed class TruncationCheck
{
    private const int LeastEarlierRows = 2;

    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789-+.,");

    private TableRow? _last;
    private int _earlierRows;
    private int _fewestEarlierDecimals = int.MaxValue;

    public void Add(TableRow row)
    {
        if (_last is not null && _fewestEarlierDecimals > 0 && DecimalsOf(_last.Fields[^1]) is { } decimals)
        {
            _earlierRows++;
            _fewestEarlierDecimals = Math.Min(_fewestEarlierDecimals, decimals);
        }

        _last = row;
    }

    /// <summary>Call it once the input has been read to its end.</summary>
    public void WarnIfCut(TextInput input)
    {
        if (_earlierRows >= LeastEarlierRows
            && !input.Text.EndsWithLineEnd
            && DecimalsOf(_last!.Fields[^1]) < _fewestEarlierDecimals)
        {
            input.Warn($"{input.Name}, line {_last.Line}: the file ends at {UserText.Quote(_last.Fields[^1])}, with fewer "
                + "decimals than any row above. If it was cut short, remove that row.");
        }
    }

    // Null for what is no plain number.
    private static int? DecimalsOf(string text)
    {
        if (text.Length == 0 || text.AsSpan().ContainsAnyExcept(OfNumbers))
        {
            return null;
        }

        int mark = text.AsSpan().LastIndexOfAny('.', ',');
        return mark < 0 ? 0 : text.Length - 1 - mark;
    }
}
