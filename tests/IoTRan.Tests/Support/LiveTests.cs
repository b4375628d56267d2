namespace IoTRan.Tests.Support;

/// <summary>
/// The collections of classes that mostly wait, on the real clock. Every class runs beside others, even those of its
/// own collection, so none may set an environment variable or count on a quiet machine.
/// </summary>
internal static class LiveTests
{
    public const string Name = "Live";

    /// <summary>These start first, or the run would end with one of them alone.</summary>
    public const string Long = "Long";
}
