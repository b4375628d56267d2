using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Radio;

namespace IoTRan.Control.Explanations;

/// <summary>A station whose radio may be on channels that an operator has ruled out.</summary>
/// <param name="Station">Its id.</param>
/// <param name="Channels">Null if the station is not known to have the newest controls.</param>
public sealed record ForbiddenUse(string Station, ChannelSet? Channels);

/// <summary>Says which radios are not yet off what was blocked or drained.</summary>
public sealed class VacancyReasons(NetworkSpec spec, ForbiddenUse[] uses)
{
    private const int MostNamed = 5;

    private readonly ILookup<string, ForbiddenUse> _byStation = uses.ToLookup(use => use.Station);

    /// <summary>Every station is running under the newest controls.</summary>
    public bool AreAllTold => uses.All(use => use.Channels is not null);

    /// <summary>Empty if the block is in force.</summary>
    public string WhyWaiting(Block block)
    {
        // Such a block is refused, but a network that was stored with one still opens.
        if (spec.Settings.ReservedChannel == block.Channel)
        {
            return ControlsValidator.ScheduledChannel;
        }

        IEnumerable<ForbiddenUse> concerned = block.HasStation ? _byStation[block.Station] : uses;
        bool MayBeOn(ForbiddenUse use) => use.Channels?.Contains((int)block.Channel) != false;
        return Describe([.. concerned.Where(MayBeOn)], "the channel");
    }

    /// <summary>Empty if the drain is in force.</summary>
    public string WhyWaiting(string drained) => Describe([.. _byStation[drained]], "its channels");

    public IEnumerable<WaitingControl> AllWaiting(OperatorControls controls) => controls.Blocks
        .Select(block => new WaitingControl { Block = block, Reason = WhyWaiting(block) })
        .Concat(controls.Drained.Select(id => new WaitingControl { Drain = id, Reason = WhyWaiting(id) }))
        .Where(control => control.Reason.Length > 0);

    private static string Named(ForbiddenUse[] uses) => UserText.Named(uses.Select(use => use.Station), MostNamed);

    private string Describe(ForbiddenUse[] lagging, string what)
    {
        if (Array.FindAll(lagging, use => use.Channels is null) is [_, ..] untold)
        {
            return $"it has yet to reach station {Named(untold)}";
        }

        string until = spec.Settings.Sharing is null
            ? $"until it confirms or its permit of {spec.Settings.PermitMs} ms runs out"
            : spec.Approval is null ? "until it confirms the move" : "until a move is approved and made";
        return lagging is [] ? "" : $"the radio of {Named(lagging)} may still be on {what}, {until}";
    }
}
