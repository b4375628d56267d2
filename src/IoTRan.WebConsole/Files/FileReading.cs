using System.CommandLine;
using System.Text.RegularExpressions;
using IoTRan.Commands;
using IoTRan.Formats;
using IoTRan.Radio;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Files;

/// <summary>
/// Reads an upload with the command's own reader. Each of the command's options for reading is a field on the page,
/// and messages name the field.
/// </summary>
internal static partial class FileReading
{
    private const int LargestBytes = 16 << 20;

    public static string LabelOf(Option option) =>
        option == ReadingOptions.SkipBad ? "Skip bad rows" : Sentence(option.Name.TrimStart('-')).TrimEnd('.');

    public static string HelpOf(Option option) =>
        ForPage(option.Description!).Replace("Repeat it for more.", "Put ; between several.", StringComparison.Ordinal);

    /// <summary>Gives what was read, and the reader's warnings.</summary>
    /// <exception cref="BadInputException">The file or a field is bad.</exception>
    public static async Task<(T Content, string[] Warnings)> ReadAsync<T>(
        IBrowserFile file,
        IEnumerable<Option> options,
        FormValues fields,
        Func<TextInput, (T, IEnumerable<string>)> read)
    {
        if (file.Size > LargestBytes)
        {
            throw new BadInputException($"{file.Name} is over {LargestBytes >> 20} MB. Compress it with gzip.");
        }

        MemoryStream bytes = await UploadAsync(file);
        try
        {
            using var input = new TextInput(bytes, file.Name, OptionsOf(options, fields));
            (T content, IEnumerable<string> warnings) = await Task.Run(() => read(input));
            return (content, [.. warnings.Select(ForPage)]);
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(ForPage(bad.Message));
        }
    }

    private static async Task<MemoryStream> UploadAsync(IBrowserFile file)
    {
        try
        {
            var bytes = new MemoryStream();
            await using Stream upload = file.OpenReadStream(LargestBytes);
            await upload.CopyToAsync(bytes);
            bytes.Position = 0;
            return bytes;
        }
        catch (Exception failure) when (failure is InvalidOperationException or JSException or TimeoutException)
        {
            // A browser will not read a file that has been edited since it was chosen.
            throw new BadInputException($"{file.Name} has changed since it was chosen, or is gone. Choose it again.");
        }
    }

    private static ReadOptions OptionsOf(IEnumerable<Option> options, FormValues fields)
    {
        IEnumerable<string> ArgumentsOf(Option option) => fields.Text(LabelOf(option))?.Trim() switch
        {
            null => [],
            _ when option.ValueType == typeof(bool) => [option.Name],
            var text when option.ValueType.IsArray => text.Split(';').Select(each => $"{option.Name}={each.Trim()}"),
            var text => [$"{option.Name}={text}"],
        };

        // Or a field that starts with @ would be taken for the name of a file on the silo.
        var plain = new ParserConfiguration { ResponseFileTokenReplacer = null };
        return new Command("read")
            .With(ReadingOptions.ForSites)
            .Parse([.. options.SelectMany(ArgumentsOf)], plain)
            .ReadOptions();
    }

    // "Give --units metres" becomes "Set “Units” to metres".
    private static string ForPage(string message) => OptionName().Replace(message, found =>
    {
        if (ReadingOptions.ForSites.FirstOrDefault(each => each.Name == found.Groups["name"].Value) is not { } option)
        {
            return found.Value;
        }

        string verb = found.Groups["verb"].Value switch
        {
            "" => "",
            "Give " => "Set ",
            _ => option.ValueType == typeof(bool) ? "tick " : "set ",
        };
        bool isSetTo = found.Groups["value"].Success && verb.Length > 0 && option.ValueType != typeof(bool);
        return $"{verb}“{LabelOf(option)}”{(isSetTo ? " to" : "")}";
    });

    [GeneratedRegex(@"(?<verb>[Gg]ive )?(?<name>--[a-z-]+)(?=(?<value> \w)?)")]
    private static partial Regex OptionName();
}
