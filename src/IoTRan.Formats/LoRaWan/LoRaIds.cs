using System.Buffers.Text;
using IoTRan.Api;

namespace IoTRan.Formats;

/// <summary>Gives each device and gateway one spelling: hexadecimal where it is a number, and always lower case.</summary>
public static class LoRaIds
{
    private const int EuiBytes = 8;
    private const int AddressBytes = 4;
    private const string NoEui = "0000000000000000";

    public static string? Id(LooseJson value) => Canonical(value, EuiBytes);

    /// <summary>Null for one of all zeros, which many devices and gateways share for want of their own.</summary>
    public static string? Eui(LooseJson value) => Id(value) is { } eui && eui != NoEui ? eui : null;

    public static string? Address(LooseJson value) => Canonical(value, AddressBytes);

    public static string Of(string text) => Canonical(text, EuiBytes);

    /// <summary>Null if the text is neither hexadecimal nor base64.</summary>
    public static byte[]? Bytes(string text) =>
        text.Length % 2 == 0 && text.All(char.IsAsciiHexDigit) ? Convert.FromHexString(text) : FromBase64(text);

    private static string? Canonical(LooseJson value, int bytes) => value.Text() switch
    {
        null or "" => null,
        var text when StationValidator.IsUsableId(text) => Canonical(text, bytes),
        _ => throw value.Fault("cannot be an id."),
    };

    private static string Canonical(string text, int bytes)
    {
        if (text.EndsWith('=') && FromBase64(text) is { } decoded && decoded.Length == bytes)
        {
            return Convert.ToHexStringLower(decoded);
        }

        if (!text.ContainsAny('-', ':'))
        {
            return text.ToLowerInvariant();
        }

        string digits = text.Replace("-", "").Replace(":", "");
        return (digits.Length == 2 * bytes && digits.All(char.IsAsciiHexDigit) ? digits : text).ToLowerInvariant();
    }

    private static byte[]? FromBase64(string text)
    {
        string usual = text.Replace('-', '+').Replace('_', '/');
        var bytes = new byte[Base64.GetMaxDecodedFromUtf8Length(usual.Length)];
        return Convert.TryFromBase64String(usual, bytes, out int count) ? bytes[..count] : null;
    }
}
