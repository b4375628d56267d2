using System.CommandLine;
using System.Text.Json.Nodes;
using Google.Protobuf;
using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Cli;

/// <summary>iotran block, unblock, pin, unpin, drain, undrain, mode and window.</summary>
internal static class ControlCommands
{
    public static IEnumerable<Command> Create()
    {
        var mode = new Argument<string>("MODE")
        {
            Description = "live, frozen (keep the plan) or advise (plan, send nothing).",
        };
        mode.AcceptOnlyFromAmong(ControlsValidator.Modes);
        var window = new Argument<string>("WHEN")
        {
            Description = "Such as \"sat,sun 02:00-04:00 Europe/Berlin\", in quotes and perhaps without days, or none.",
        };
        return
        [
            Change<Block>("block", "Keep a network or a station off a channel.", ControlOptions.OfBlock),
            Change<Block>("unblock", "Lift a block.", ControlOptions.OfBlock),
            Change<Pin>("pin", "Fix a channel, or a device's slot or preamble.", ControlOptions.OfPin),
            Change<Pin>("unpin", "Lift the pins that match.", ControlOptions.OfPin),
            Change("drain", "Take all channels from a station.", ControlOptions.RequiredStation),
            Change("undrain", "Put a station back in service.", ControlOptions.RequiredStation),
            Change("mode", "Set whether a network's plans are sent.", mode),
            Change("window", "Set when the advised moves of real networks need no other yes.", window),
        ];
    }

    private static Command Change<T>(string name, string description, Symbol[] inputs)
        where T : IMessage, new() => Change(name, description, inputs, parsed => parsed.ToMessage<T>(inputs));

    private static Command Change(string name, string description, Symbol input) =>
        Change(name, description, [input], parsed => parsed.GetRequiredValue<string>(input.Name));

    // Each command sets the request's field of its own name.
    private static Command Change(string name, string description, Symbol[] inputs, Func<ParseResult, object> read) =>
        NetworkCommands.Create(name, description, inputs, async (parsed, network, cancellation) =>
        {
            var request = new ChangeControlsRequest { Network = network };
            ChangeControlsRequest.Descriptor.FindFieldByName(name).Accessor.SetValue(request, read(parsed));
            var done =
                await parsed.CallAsync((silo, options) => silo.ChangeControlsAsync(request, options), cancellation);
            parsed.Warn(done.Warnings);
            JsonObject json = done.ToJson();
            json.Insert(0, "network", network);
            parsed.Print(json, Describe(network, done));
        });

    private static IEnumerable<string> Describe(string network, ChangeControlsResponse done)
    {
        yield return done.Changed ? $"{network}: {done.What}." : $"{network}: no change, as it was so already.";
        if (done.Waiting.Length > 0)
        {
            yield return $"Stored, but NOT YET IN FORCE: {done.Waiting}.";
        }
        else if (!done.InForce)
        {
            yield return "Stored, but some stations have yet to hear of it. They are told once they can be reached.";
        }
    }
}
