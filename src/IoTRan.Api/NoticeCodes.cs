namespace IoTRan.Api;

/// <summary>The values of ConnectResponse.notice_code.</summary>
public static class NoticeCodes
{
    public const string NoNetwork = "no_network";
    public const string UnreadableNetwork = "unreadable_network";
}
