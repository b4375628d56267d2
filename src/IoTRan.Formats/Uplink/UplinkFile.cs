using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>An uplink's settings in a file of their own.</summary>
public static class UplinkFile
{
    public static UplinkSettings Read(TextInput input) => MessageFile.Read(
        input,
        new UplinkSettings(),
        "classes, server and aggregators",
        uplink => UplinkValidator.Check(uplink, prefix: ""));

    public static UplinkSettings Parse(string text, string name) => Read(TextInput.Of(text, name));
}
