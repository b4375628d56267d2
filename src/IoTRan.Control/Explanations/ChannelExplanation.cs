using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Controls;

namespace IoTRan.Control.Explanations;

/// <summary>Puts in words why one station has one channel, or lacks it.</summary>
public sealed class ChannelExplanation(NetworkSpec spec, string station, int channel)
{
    /// <summary>Whether the cause may lie with the stations that conflict with this one.</summary>
    public static bool NeedsRivals(ChannelAccount account) => account is { Cause: not ChannelCause.Held, Shared: null };

    /// <param name="account">What the station knows of the channel.</param>
    /// <param name="theirs">What its rivals do.</param>
    public ExplainChannelResponse Of(ChannelAccount account, (string Id, ChannelAccount? Account)[] theirs)
    {
        string[] holders =
            [.. theirs.Where(rival => rival.Account?.Cause == ChannelCause.Held).Select(rival => rival.Id)];
        bool isTaken = account.Cause > ChannelCause.HeldByNeighbour && holders.Length > 0 && !spec.Settings.IsReused;
        ChannelCause cause = isTaken ? ChannelCause.HeldByNeighbour : account.Cause;
        IEnumerable<string> named = cause == ChannelCause.PinnedNearby
            ? theirs.Where(rival => rival.Account?.IsPinned == true).Select(rival => rival.Id)
            : holders;

        var response = new ExplainChannelResponse
        {
            Station = station,
            Channel = (uint)channel,
            Held = cause is ChannelCause.Held or ChannelCause.Proposed,
            Cause = cause.ApiName(),
            Reason = SharedReasons.For(account) is { } sharedReason
                ? ReadingReasons.WithScan(sharedReason, account)
                : Reason(account with { Cause = cause }, string.Join(", ", named.Select(UserText.Quote))),
            ThresholdDbm = account.ThresholdDbm,
            Blocked = cause == ChannelCause.Blocked,
            Pinned = spec.Controls.Channels.Pins.Contains(new ChannelPin(station, channel)),
            Holders = { account.Shared?.There.Sharers ?? holders },
            Drained = spec.Controls.Channels.Drained.Contains(station),
            Confirmed = account.IsConfirmed,
            Leaving = account.IsLeaving,
        };
        response.Reason += account switch
        {
            { IsLeaving: true } => ". Its radio is not known to be off it",
            { Cause: ChannelCause.Held, IsConfirmed: false } => ". No radio has confirmed that it is on it",
            _ => "",
        };
        if (account.Readings is { } readings)
        {
            ReadingReasons.AddFigures(response, readings);
        }

        if (account.AgeMs is { } ageMs)
        {
            response.AgeMs = (ulong)ageMs;
        }

        if (account.Shared is { } shared)
        {
            response.ExpectedLoss = shared.There.ExpectedLoss;
        }

        return response;
    }

    private static string Level(ChannelAccount account) => ReadingReasons.For(account);

    private static string Free(ChannelAccount account) =>
        account.Readings?.Count == 1 ? "it looked free" : "it is free";

    private string Reason(ChannelAccount account, string rivals) => account.Cause switch
    {
        ChannelCause.Held when spec.Settings.IsReused =>
            $"it is {(account.IsPinned ? "pinned" : "among the quietest that are free")}; {Level(account)}",
        ChannelCause.Held =>
            $"it is {(account.IsPinned ? "pinned and " : "")}permitted by every neighbour; {Level(account)}",
        ChannelCause.Blocked => spec.Controls.Channels.Blocks.Contains(new ChannelBlock(channel))
            ? "an operator has blocked it in the whole network"
            : "an operator has blocked it at this station",
        ChannelCause.NotAllowed => "it is not among the network's allowed channels",
        ChannelCause.Drained => "an operator has drained the station",
        ChannelCause.Reserved => "it is reserved for periodic devices",
        ChannelCause.Changing => "the station may not transmit until a change to the network has taken effect",
        ChannelCause.Busy when account.IsBusyByPooling =>
            $"it is busy, as the channels around it read alike and are too loud together: {Level(account)}",
        ChannelCause.Busy => $"it is busy: {Level(account)}",
        ChannelCause.Stale =>
            $"its last level is stale: {account.AgeMs} ms old, where stale_after_ms is {spec.Settings.StaleAfterMs}",
        ChannelCause.Unmeasured => "it has not been measured, and an unknown channel is never taken for free",
        ChannelCause.Undecided => $"sensing has given no verdict yet: {Level(account)}",
        ChannelCause.HeldOff => $"it was busy lately, and is held off for {spec.Settings.HoldOffMs} ms",
        ChannelCause.Marginal => $"it is free, but not steadily enough: {Level(account)}",
        ChannelCause.PinnedNearby => $"it is pinned at the conflicting station {rivals}",
        ChannelCause.HeldByNeighbour => $"it is held by the conflicting station {rivals}",
        ChannelCause.Frozen => "the network is frozen, so nothing new is granted",
        ChannelCause.Advise => "the network is in advise mode, so nothing is granted",
        ChannelCause.Recovering => "the station started lately, and new grants wait for old permits to expire",
        ChannelCause.AwaitingPermits => "the station wants it, and is waiting for its neighbours' permits",
        ChannelCause.DemandMet =>
            $"{Free(account)}, but the station has {account.Held} for a demand of {account.Demand}; {Level(account)}",
        _ => $"{Free(account)}, but the allocator has not chosen it; {Level(account)}",
    };
}
