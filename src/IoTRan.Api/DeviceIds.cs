namespace IoTRan.Api;

public static class DeviceIds
{
    /// <summary>Why the text cannot name a device, or null. Stations, aggregators and classes keep the same rule.</summary>
    public static string? FaultOf(string id)
    {
        if (StationValidator.IsUsableId(id))
        {
            return null;
        }

        string problem = id.Length == 0 ? "missing." : $"{UserText.Quote(id)} is not a usable id.";
        return $"{problem} Give 1 to {StationValidator.LongestId} characters, none of them a control character.";
    }
}
