using System.CommandLine;
using Google.Protobuf;

namespace IoTRan.Cli;

/// <summary>For options that are named after the fields of a message, as --round-ms is after round_ms.</summary>
internal static class MessageOptions
{
    /// <summary>An option that was not given leaves its field unset.</summary>
    public static T ToMessage<T>(this ParseResult parsed, params IEnumerable<Symbol> inputs)
        where T : IMessage, new()
    {
        var message = new T();
        foreach (Symbol input in inputs)
        {
            if (parsed.GetValue<object>(input.Name) is { } value)
            {
                string field = input.Name.TrimStart('-').Replace('-', '_').ToLowerInvariant();
                message.Descriptor.FindFieldByName(field).Accessor.SetValue(message, value);
            }
        }

        return message;
    }
}
