namespace IoTRan.Control.LoRaWan;

/// <summary>One kind of thing to look at.</summary>
/// <param name="Name">For scripts and metrics.</param>
/// <param name="Noun">What it counts.</param>
/// <param name="Summary">Goes on from the count.</param>
/// <param name="Advice">What to do.</param>
public sealed record FindingKind(string Name, string Noun, string Summary, string Advice)
{
    public static FindingKind Outage { get; } = new(
        "outage", "period", "in which most frames were lost",
        "Check that the recording, the server and the gateways' backhaul were up then. It lowers every figure here.");

    public static FindingKind SilentGateway { get; } = new(
        "silent_gateway", "gateway", "stopped hearing", "Check power and backhaul.");

    public static FindingKind SilentDevice { get; } = new(
        "silent_device", "device", "fell silent",
        "Check battery and coverage. Frames since the last one heard are not counted as lost.");

    public static FindingKind DutyCycle { get; } = new(
        "duty_cycle", "device", "over the duty cycle",
        "Send less often, fewer bytes, or on a faster spreading factor.");

    public static FindingKind DwellTime { get; } = new(
        "dwell_time", "device", "over the dwell time", "Send fewer bytes, or on a faster spreading factor.");

    public static FindingKind WeakLink { get; } = new(
        "weak_link", "device", "losing frames on a weak link",
        "Use a slower spreading factor or more power if there is any left, or bring a gateway nearer.");

    public static FindingKind Loss { get; } = new(
        "loss", "device", "losing frames, with no sign of a weak link",
        "Look for collisions, interference, channels that no gateway listens on, or a gateway that was down.");

    public static FindingKind Resets { get; } = new(
        "resets", "device", "restarting the frame counter again and again",
        "Look for reboots, rejoins or a weak battery. Frames lost around a reset cannot be counted.");

    public static FindingKind SpareMargin { get; } = new(
        "spare_margin", "device", "on a slow spreading factor with margin to spare",
        "For a device that stays in one place, switch ADR on or set the faster rate.");

    /// <summary>The most pressing first.</summary>
    public static IReadOnlyList<FindingKind> All { get; } =
        [Outage, SilentGateway, SilentDevice, DutyCycle, DwellTime, WeakLink, Loss, Resets, SpareMargin];
}
