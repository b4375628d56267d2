using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

/// <summary>
/// The real Zigbee2MQTT, on a stand-in for its radio. It is started again if it ends, as a service would be.
/// </summary>
internal sealed class ZigbeeBridge : IDisposable
{
    private readonly ScratchFolder _data = new();
    private readonly Lock _lock = new();
    private readonly (string, string?)[] _variables;
    private readonly Timer _supervisor;
    private RunningProgram? _program;

    public ZigbeeBridge(
        Mosquitto broker, string baseTopic, int channel, string mqttSettings = "", bool isChannelFixed = false)
    {
        (BaseTopic, Stick) = (baseTopic, new RadioStick(new StandInRouter(NetworkKey, channel)));
        string key = string.Join(", ", NetworkKey);
        _data.Write("configuration.yaml", $$"""
            version: 5
            homeassistant: {enabled: false}
            frontend: {enabled: false}
            mqtt: {base_topic: '{{baseTopic}}', server: '{{broker.Url}}', {{mqttSettings}} }
            serial: {adapter: zoh, port: 'tcp://127.0.0.1:{{Stick.Port}}'}
            advanced:
              {channel: {{channel}}, pan_id: 4660, log_output: [console], network_key: [{{key}}]}
            ota: {disable_automatic_update_check: true}
            """);

        // Inside any git checkout it would take itself for out of date, and try to compile itself.
        _variables =
        [
            ("ZIGBEE2MQTT_DATA", _data.Path), ("GIT_DIR", _data.Path), ("Z2M_ONBOARD_NO_SERVER", "1"),
            ("Z2M_ONBOARD_NO_FAILURE_PAGE", "1"),
            ("ZIGBEE2MQTT_CONFIG_ADVANCED_CHANNEL", isChannelFixed ? $"{channel}" : null),
        ];
        _program = Start();
        _supervisor = new Timer(_ => Supervise(), null, 500, 500);
    }

    public static string Script { get; } =
        Path.Combine(Repository.Root, "tests", "zigbee2mqtt", "node_modules", "zigbee2mqtt", "index.js");

    public static byte[] NetworkKey { get; } = Convert.FromHexString("C7E1935AD26B48F0A3157D9CB8246EF1");

    public string BaseTopic { get; }

    public RadioStick Stick { get; }

    private string Log => $"{_program?.Output}\n{_program?.Errors}";

    /// <summary>Until it has started, and knows its router.</summary>
    public async Task UntilReadyAsync()
    {
        DateTime end = DateTime.UtcNow + TimeSpan.FromMinutes(5);
        while (!(Stick.Router.IsInterviewed && Log.Contains("Zigbee2MQTT started")))
        {
            await (DateTime.UtcNow < end ? Task.Delay(100) : throw new TimeoutException($"It did not start: {Log}"));
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _supervisor.Dispose();
            _program?.Dispose();
            _program = null;
        }

        Stick.Dispose();
        _data.Dispose();
    }

    private RunningProgram Start() => new("node", [Script], _variables);

    private void Supervise()
    {
        lock (_lock)
        {
            if (_program is { HasExited: true })
            {
                _program.Dispose();
                _program = Start();
            }
        }
    }
}
