using NodaTime;

namespace IoTRan.Formats;

/// <summary>What a user has said about a file's times. Null leaves a matter to the file.</summary>
public sealed record TimeSettings(DateOrder? Order = null, TimeUnit? Unit = null, DateTimeZone? Zone = null);
