using System.Text.RegularExpressions;
using IoTRan.Api;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Formats;

/// <summary>
/// Reads what iw and ot-ctl print, in any order and number. All else, such as prompts, is passed over and never
/// repeated
/// in a message, since a saved session may hold a network's key.
/// </summary>
public static partial class PlaceReader
{
    public const string Commands = "iw dev DEV scan, iw dev DEV survey dump, ot-ctl scan energy or ot-ctl discover";

    private const int MostRecords = 20_000;

    public static bool Recognises(TextInput input) => input.Start.Split('\n').Select(DelimitedText.Trimmed)
        .Any(line => IwBlock.Starts(line) || OpenThreadTable.OfHeader(line) is not null || Failure().IsMatch(line));

    /// <summary>The one row is the whole survey.</summary>
    public static FileRows<PlaceSurvey> Parse(TextInput input, string id)
    {
        if (!Recognises(input))
        {
            throw Unrecognised.Input(input, $"no survey. Give the output of {Commands}.");
        }

        var bad = new BadRows(input);
        var found = new SurveyRecords(input);
        IwBlock? block = null;
        OpenThreadTable? table = null;
        void Try(long line, Action read)
        {
            try
            {
                read();
            }
            catch (BadLineException fault)
            {
                bad.Add(line, fault);
            }
        }

        void EndBlock()
        {
            Try(block?.Line ?? 0, () => block?.AddTo(found));
            block = null;
        }

        foreach (InputLine line in LineReader.Read(input))
        {
            string text = line.Fault is null
                ? line.Text
                : throw new BadInputException($"{input.Name}, line {line.Number}: {line.Fault}");
            if (IwBlock.Starts(text))
            {
                EndBlock();
                (block, table) = (new IwBlock(line), null);
            }
            else if (OpenThreadTable.OfHeader(text) is { } header)
            {
                EndBlock();
                table = header;
                found.HasDiscovery |= table.ListsNetworks;
            }
            else if (Failure().Match(text) is { Success: true } failure)
            {
                bad.Add(line.Number, new($"the command failed with {UserText.Quote(failure.Groups["why"].Value)}. "
                    + "Run it again, as root and with the interface up."));
            }
            else if (table is not null && text.StartsWith('|'))
            {
                Try(line.Number, () => table.AddRow(line, found));
            }
            else
            {
                // Other commands print tables too.
                table = text == "Done" ? null : table;
                block?.Add(text);
            }

            if (found.Count > MostRecords)
            {
                throw InputLimits.Passed(input.Name, $"{MostRecords} networks and readings");
            }
        }

        EndBlock();
        bad.RefuseUnlessSkipped(found.Count);
        return found.Count > 0 || found.HasDiscovery
            ? new([found.ToSurvey(id)], (int)input.Skipped.Count, [.. bad.Warnings, .. found.Warnings])
            : throw input.Skipped.NothingUsed(input.Name, "network or reading");
    }

    [GeneratedRegex(
        @"^(command failed: (?<why>.+ \(-[0-9]+\))|(?<why>Error [0-9]+: \w+|scan aborted!)"
        + "|connect session failed: (?<why>.+))$")]
    private static partial Regex Failure();
}
