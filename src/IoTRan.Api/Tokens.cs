using IoTRan.Radio;

namespace IoTRan.Api;

public static class Tokens
{
    public const string EnvironmentVariable = "IOTRAN_TOKEN";

    /// <summary>It travels in a header. The message never repeats it.</summary>
    public static string Checked(string token, string source) =>
        token.AsSpan().ContainsAnyExceptInRange('!', '~') || token.AsSpan().ContainsAny('"', ',')
        ? throw new BadInputException(
            $"{source}: a token has only ASCII letters, digits and signs, and no space, quote or comma.")
        : token;
}
