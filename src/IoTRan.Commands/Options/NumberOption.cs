using System.CommandLine;
using System.Globalization;
using System.Numerics;
using IoTRan.Api;

namespace IoTRan.Commands;

public static class NumberOption
{
    /// <summary>An option that is null when it is not given, and names its range when it is given wrongly.</summary>
    public static Option<T?> Within<T>(string name, string helpName, T least, T most, string description)
        where T : struct, INumber<T>
    {
        string kind = typeof(T) == typeof(int) ? "a whole number" : "a number";
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = argument =>
            {
                string text = argument.Tokens[0].Value;
                bool isNumber = T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value);
                if (isNumber && value >= least && value <= most)
                {
                    return value;
                }

                argument.AddError($"{name}: {UserText.Quote(text)} will not do. Give {kind} from {least} to {most}.");
                return null;
            },
        };
    }
}
