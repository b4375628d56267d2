using System.Globalization;
using IoTRan.Api;
using IoTRan.Radio;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Parts;

/// <summary>What stood in a form's fields when it was sent, by their labels. An empty field is null.</summary>
public sealed class FormValues(IReadOnlyDictionary<string, string> byLabel)
{
    /// <summary>From the page itself, since a field tells the silo of its text only when it loses the focus.</summary>
    public static async Task<FormValues> ReadAsync(IJSRuntime browser, ElementReference form) =>
        new(await browser.InvokeAsync<Dictionary<string, string>>("iotran.valuesOf", form));

    /// <summary>As typed, since an id may begin or end with a space. An empty one may stand for the whole network.</summary>
    public string? Text(string label) => Typed(label) switch
    {
        "" => null,
        var text when string.IsNullOrWhiteSpace(text) => throw new BadInputException($"“{label}” holds only spaces."),
        var text => text,
    };

    public string Typed(string label) => byLabel.GetValueOrDefault(label, "");

    public string Required(string label) => Text(label) ?? throw Missing(label);

    public uint Whole(string label) => WholeOf(label, Required(label));

    public IEnumerable<uint> Wholes(string label) =>
        Text(label)?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(each => WholeOf(label, each)) ?? [];

    public double RequiredDecimal(string label) => Decimal(label) ?? throw Missing(label);

    public double? Decimal(string label) => Text(label) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, null, out double number) && double.IsFinite(number) =>
            number,
        var text => throw new BadInputException($"“{label}”: {UserText.Quote(text)} is no number such as 868.1."),
    };

    private static BadInputException Missing(string label) => new($"Fill in “{label}”.");

    private static uint WholeOf(string label, string text) => uint.TryParse(text, out uint number)
        ? number
        : throw new BadInputException($"“{label}”: {UserText.Quote(text)} is no whole number from 0 up.");
}
