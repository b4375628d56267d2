namespace IoTRan.WebConsole.Devices;

/// <summary>What a real network must send to fill the views of its devices.</summary>
internal static class DeviceNotes
{
    public static Note NoPeriodic(string network) => new(
        Tone.Plain,
        $"No station has reported periodic devices. Each must send those that it hears to “iotran feed {network} -”:",
        """{"station": "a", "heard": [{"device": "d1", "gain_db": -80.5}]}""");

    /// <param name="network">Its name.</param>
    /// <param name="station">Null for all.</param>
    public static Note NoActivity(string network, string? station) => new(
        Tone.Plain,
        $"{(station is null ? "No station has" : $"Station {station} has not")} reported devices that send at random. "
            + $"A station must send who was active in which slot to “iotran feed {network} -”:",
        """{"station": "a", "activity": {"slots": 1000, "active": [{"slot": 17, "devices": ["d1", "d2"]}]}}""");
}
