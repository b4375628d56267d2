using IoTRan.Api;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Control.Explanations;

/// <summary>Says in words why a station of a shared network has a channel, or lacks it.</summary>
internal static class SharedReasons
{
    private const int MostNamed = 5;

    /// <summary>Null in an exclusive network, and where the cause reads as it does there.</summary>
    public static string? For(ChannelAccount account)
    {
        if (account.Shared is not var (there, presentLoss, stayLeftMs, isPlaced))
        {
            return null;
        }

        string loss = $"an expected {there.ExpectedLoss:0.0%} there, {Company(there.Sharers)}";
        string compared = $"it would lose {loss}, against {presentLoss:0.0%} {(isPlaced ? "now" : "as proposed")}";
        string mode = account.Cause == ChannelCause.Frozen ? "frozen" : "in advise mode";
        return account.Cause switch
        {
            ChannelCause.Proposed => $"its radio has not been told yet; it would lose {loss}",
            ChannelCause.Held => $"it {(account.IsPinned ? "is pinned, and " : "")}loses {loss}",
            ChannelCause.Frozen or ChannelCause.Advise when !isPlaced =>
                $"it would start there, but the network is {mode}",
            ChannelCause.Frozen or ChannelCause.Advise =>
                $"it would move there, but the network is {mode}; {compared}",
            ChannelCause.MovePlanned => $"a move there is planned; {compared}",
            ChannelCause.MustStay =>
                $"it moved lately, and must stay for another {Math.Ceiling(stayLeftMs / 1000.0)} s; {compared}",
            ChannelCause.DemandMet =>
                account.Demand == 0 ? "it wants no channel" : $"it is pinned elsewhere; {compared}",
            ChannelCause.NotChosen when there.ExpectedLoss < presentLoss =>
                $"{compared}, but the last search found that not worth the outage and the neighbours' losses",
            ChannelCause.NotChosen => compared,
            _ => null,
        };
    }

    private static string Company(string[] sharers) =>
        sharers is [] ? "with no neighbour on it" : $"beside {UserText.Named(sharers, MostNamed)}";
}
