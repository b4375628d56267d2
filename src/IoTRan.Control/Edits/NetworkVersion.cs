using System.Security.Cryptography;
using System.Text;
using IoTRan.Api;
using IoTRan.Control.Networks;

namespace IoTRan.Control.Edits;

/// <summary>Names a network as operators have set it, so that an apply can insist on what was previewed.</summary>
public static class NetworkVersion
{
    public const string None = "none";
    public const string Damaged = "damaged";

    private const int DigestDigits = 8;

    // An edition alone comes round again in a store that was restored, and means nothing in another.
    public static string Of(NetworkSpec? spec)
    {
        if (spec is null)
        {
            return None;
        }

        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(spec.Document + spec.Controls.Document));
        return $"{spec.Edition}-{Convert.ToHexStringLower(digest)[..DigestDigits]}";
    }

    /// <summary>Why an apply that expected one version is refused at another.</summary>
    public static string Refusal(string network, string expected, string found)
    {
        string what = (expected, found) switch
        {
            (_, None) => "has been deleted since the preview",
            (None, _) => "has been created since the preview",
            _ => $"has changed since the preview: its version is {UserText.Quote(found)}, "
                + $"not {UserText.Quote(expected)}",
        };
        return $"{network} {what}. Nothing was applied. Preview the file again.";
    }
}
