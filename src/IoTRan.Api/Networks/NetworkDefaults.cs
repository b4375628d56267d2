using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>What a network's optional settings are when its file leaves them out.</summary>
public static class NetworkDefaults
{
    public const string Profile = "tuned";
    public const double RadiusM = 200;
    public const double ThresholdDbm = -62;
    public const uint RoundMs = 100;
    public const uint PermitMs = 10_000;
    public const uint MinStayMs = 3_600_000;
    public const uint OutageMs = 13_000;
    public const uint WaitMs = 2000;
    public const uint CheckMs = 240_000;
    public const uint ReturnMs = 120_000;

    private const uint LeastStaleAfterMs = 5000;
    private const long RotationsUntilStale = 3;

    /// <summary>A copy of a valid network with the defaults written out. What follows from the profile stays unset.</summary>
    public static Network Filled(Network network)
    {
        Network filled = network.Clone();
        filled.Profile = network.HasProfile ? network.Profile : Profile;
        filled.ThresholdDbm = ThresholdDbmOf(network);
        filled.RoundMs = network.HasRoundMs ? network.RoundMs : RoundMs;
        filled.PermitMs = network.HasPermitMs ? network.PermitMs : PermitMs;
        FillSpectrum(filled);
        if (network.IsShared())
        {
            filled.Moves = FilledMoves(network.Moves ?? new MoveSettings(), network.Spectrum.Standard());
        }

        if (!network.ListsNeighbours())
        {
            filled.RadiusM = RadiusMOf(network);
        }

        if (!network.HasStaleAfterMs)
        {
            long rotationsMs = RotationsUntilStale * network.Spectrum.ToBandPlan().Bands * filled.RoundMs;
            filled.StaleAfterMs = (uint)Math.Clamp(rotationsMs, LeastStaleAfterMs, uint.MaxValue);
        }

        return filled;
    }

    public static double RadiusMOf(Network network) =>
        network.HasRadiusM ? network.RadiusM : network.Spectrum.Physics()?.RadiusM ?? RadiusM;

    public static double ThresholdDbmOf(Network network) =>
        network.HasThresholdDbm ? network.ThresholdDbm : network.Spectrum.Physics()?.ThresholdDbm ?? ThresholdDbm;

    private static void FillSpectrum(Network network)
    {
        SpectrumSettings spectrum = network.Spectrum;
        ChannelSet allowed = spectrum.AllowedChannels() ?? ChannelSet.Empty;
        spectrum.Allowed.Clear();
        spectrum.Allowed.AddRange(allowed.Select(channel => (uint)channel));
        if (spectrum.Standard() is null)
        {
            spectrum.ChannelsPerBand = (uint)spectrum.ToBandPlan().ChannelsPerBand;
        }
        else if (!network.HasSharing)
        {
            network.Sharing = SharingValidator.Shared;
        }
    }

    private static MoveSettings FilledMoves(MoveSettings moves, StandardBand? band)
    {
        var filled = new MoveSettings
        {
            MinStayMs = moves.HasMinStayMs ? moves.MinStayMs : MinStayMs,
            OutageMs = moves.HasOutageMs ? moves.OutageMs : (uint?)band?.OutageMs ?? OutageMs,
            WaitMs = moves.HasWaitMs ? moves.WaitMs : WaitMs,
        };
        if (moves.Approval)
        {
            filled.Approval = true;
            filled.CheckMs = moves.HasCheckMs ? moves.CheckMs : CheckMs;
            filled.ReturnMs = moves.HasReturnMs ? moves.ReturnMs : ReturnMs;
        }

        return filled;
    }
}
