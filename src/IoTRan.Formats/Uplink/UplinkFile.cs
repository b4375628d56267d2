using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>An uplink's settings in a file of their own.</summary>
internal static class UplinkFile
{
    public static UplinkSettings Read(TextInput input) =>
        Parse(JsonSize.ReadWithin(input, _ => InputLimits.JsonItems), input.Name);

    public static UplinkSettings Parse(string text, string name) => MessageFile.Parse<UplinkSettings>(
        text, name, "classes, server and aggregators", uplink => UplinkValidator.Check(uplink, prefix: ""));
}
