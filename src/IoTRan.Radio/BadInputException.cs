namespace IoTRan.Radio;

/// <summary>A user's file or argument is wrong. The message is for them: one fault per line, each with its place.</summary>
public sealed class BadInputException(string message) : Exception(message)
{
    public static void ThrowIf(bool isBad, string message)
    {
        if (isBad)
        {
            throw new BadInputException(message);
        }
    }
}
