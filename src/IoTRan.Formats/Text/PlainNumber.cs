using System.Globalization;

namespace IoTRan.Formats;

/// <summary>Reads numbers that need no <see cref="NumberStyle"/>, as no mark in them can group thousands.</summary>
public static class PlainNumber
{
    /// <summary>Null for anything but a finite number with a decimal point or none.</summary>
    public static double? Read(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Undoes a spreadsheet's decimal comma, and a word processor's minus sign.</summary>
    public static string WithUsualMarks(ReadOnlySpan<char> text) => text.ToString().Replace(',', '.').Replace('\u2212', '-');
}
