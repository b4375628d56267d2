using System.Text.Json;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>
/// Reads a JSON file that people write into one of the API's messages, or refuses it whole with every fault and its line.
/// </summary>
internal static class MessageFile
{
    private const int MostFaultsShown = 100;

    /// <param name="input">The file.</param>
    /// <param name="message">An empty one, which is filled.</param>
    /// <param name="mainFields">For a user whose file holds something else.</param>
    /// <param name="check">Finds the faults in the values.</param>
    /// <param name="withOwner">Adds to a fault in the JSON itself what its path stands for.</param>
    /// <param name="takesApiForm">As in <see cref="MessageBinder"/>.</param>
    public static T Read<T>(
        TextInput input, T message, string mainFields, Func<T, IEnumerable<NetworkFault>> check,
        Func<NetworkFault, T, NetworkFault>? withOwner = null, bool takesApiForm = false)
        where T : IMessage
    {
        T ReadMessage(JsonElement root, JsonLines lines)
        {
            if (root.ValueKind != JsonValueKind.Object)
            {
                throw new BadInputException($"{input.Name}: holds {root.Shown()}. Write one object with {mainFields}.");
            }

            var binder = new MessageBinder(takesApiForm);
            binder.Bind(root, message, path: "");
            NetworkFault[] faults =
            [
                .. binder.Faults.Select(fault => withOwner?.Invoke(fault, message) ?? fault),
                .. binder.GaveUp ? [] : check(message).Where(fault => !binder.Explains(fault.Path)),
            ];
            IEnumerable<string> shown = faults
                .Select(fault => (Fault: fault, Line: lines.Of(binder.NearestValueTo(fault.Path))))
                .OrderBy(placed => placed.Line)
                .Select(placed => $"{input.Name}, line {placed.Line}: {placed.Fault}")
                .Take(MostFaultsShown);
            string rest = faults.Length > MostFaultsShown ? $"\n{input.Name}: and more faults. Mend these first." : "";
            return faults.Length == 0 ? message : throw new BadInputException(string.Join('\n', shown) + rest);
        }

        return JsonDocuments.Read(input, ReadMessage, start => JsonSize.RefuseIfLarge(start, input.Name, MostItemsOf));
    }

    private static int MostItemsOf(string field) =>
        field == "stations" ? StationValidator.MostStations : InputLimits.JsonItems;
}
