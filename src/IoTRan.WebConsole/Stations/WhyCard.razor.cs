using Microsoft.AspNetCore.Components;

namespace IoTRan.WebConsole.Stations;

/// <summary>
/// Says why the place's station has its channel or lacks it, and offers the controls that bear on that.
/// </summary>
public sealed partial class WhyCard
{
    /// <summary>More about the station.</summary>
    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    protected override async Task<Reading> ReadAsync(Place place, Reading? before) => new(
        place is { Station: { } station, Channel: { } channel }
            ? await Silo.ExplainChannelAsync(new() { Network = place.Network, Station = station, Channel = channel })
            : null);

    private IEnumerable<(string Text, string What, ChangeControlsRequest Order)> ActionsOf(ExplainChannelResponse why)
    {
        string network = ShownPlace.Network;
        string here = $"channel {why.Channel} at {why.Station}";
        var block = new Block { Station = why.Station, Channel = why.Channel };
        var pin = new Pin { Station = why.Station, Channel = why.Channel };
        yield return why.Blocked
            ? ("Unblock", here, new() { Network = network, Unblock = block })
            : ("Block", here, new() { Network = network, Block = block });
        yield return why.Pinned
            ? ("Unpin", here, new() { Network = network, Unpin = pin })
            : ("Pin", here, new() { Network = network, Pin = pin });
        yield return why.Drained
            ? ("Undrain", why.Station, new() { Network = network, Undrain = why.Station })
            : ("Drain", why.Station, new() { Network = network, Drain = why.Station });
    }

    /// <param name="Why">Null while no station is chosen.</param>
    public sealed record Reading(ExplainChannelResponse? Why);
}
