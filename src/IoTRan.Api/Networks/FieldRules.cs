using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Rules for single fields. Each gives null for a good value; only Required minds one that is not given.</summary>
public static class FieldRules
{
    private const int MostChannelsShown = 32;

    public static NetworkFault? Required(string path, bool given, string meaning) =>
        given ? null : new(path, $"missing. Give {meaning}.");

    public static NetworkFault? Within(string path, bool given, double value, double least, double most) =>
        !given || (value >= least && value <= most) ? null : OutOfRange(path, value, $"from {least} to {most}");

    public static NetworkFault? Channel(string path, bool given, uint channel, BandPlan plan)
    {
        if (plan.Standard is null)
        {
            return Within(path, given, channel, 0, plan.Channels - 1);
        }

        return !given || plan.Has(channel)
            ? null
            : new(path, $"{channel} is no channel of {plan.Standard}. Give one of its channels, {plan.NumbersInWords}.");
    }

    /// <summary>With no list, every channel is allowed.</summary>
    public static NetworkFault? Allowed(string path, bool given, uint channel, ChannelSet? allowed)
    {
        if (!given || allowed is null || allowed.Contains((int)channel))
        {
            return null;
        }

        string choice = allowed.Count <= MostChannelsShown ? $"one of {allowed}" : "one that is";
        return new(path, $"channel {channel} is not allowed. Give {choice}, or add it to spectrum.allowed.");
    }

    public static NetworkFault? Positive(string path, bool given, double value) =>
        !given || (double.IsFinite(value) && value > 0) ? null : OutOfRange(path, value, "above 0");

    public static NetworkFault? NotNegative(string path, bool given, double value) =>
        !given || (double.IsFinite(value) && value >= 0) ? null : OutOfRange(path, value, "of 0 or more");

    public static NetworkFault? Finite(string path, bool given, double value) =>
        !given || double.IsFinite(value) ? null : OutOfRange(path, value, "that is finite");

    public static NetworkFault? OneOf(string path, bool given, string value, params string[] names) =>
        !given || names.Contains(value)
            ? null
            : new(path, $"{UserText.Quote(value)} is unknown. Give {string.Join(" or ", names.Select(UserText.Quote))}.");

    private static NetworkFault OutOfRange(string path, double value, string range) =>
        new(path, $"{value} is out of range. Give a number {range}.");
}
