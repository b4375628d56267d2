using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Reads a network file, or refuses it whole with every fault and its line.</summary>
public static class NetworkFileReader
{
    public static Network Read(TextInput input) => Read(input, takesApiForm: false);

    public static Network Parse(string text, string name) => Read(TextInput.Of(text, name));

    internal static Network Read(TextInput input, bool takesApiForm) => MessageFile.Read(
        input, new Network(), "name, spectrum and stations", NetworkValidator.Check, WithStationId, takesApiForm);

    private static NetworkFault WithStationId(NetworkFault fault, Network network)
    {
        string? id = fault.Path.Split('[', ']') is ["stations", var digits, ..] && int.TryParse(digits, out int index)
            ? network.Stations.ElementAtOrDefault(index)?.Id
            : null;
        return id is not null && StationValidator.IsUsableId(id) ? fault with { OwnerId = id } : fault;
    }
}
