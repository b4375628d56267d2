using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Stations;

/// <summary>
/// Hands the page's canvas a row of levels for each reading, and the verdicts and use of every channel.
/// </summary>
public sealed partial class Waterfall : IDisposable
{
    private const int MostColumns = 600;
    private const int BelowThresholdDb = 40;
    private const int RangeDb = 60;

    private DotNetObjectReference<Waterfall>? _self;
    private ElementReference _canvas;
    private StationReading? _drawn;

    // As waterfall.js has them.
    private enum Standing
    {
        Free = 1,
        Busy = 2,
        Held = 4,
        Blocked = 8,
    }

    [Parameter]
    [EditorRequired]
    public StationReading Reading { get; set; }

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    [Inject]
    private Viewer Viewer { get; set; } = null!;

    private GetStationResponse Station => Reading.Station;

    private (double Least, string Unit) Scale => Station.HasBusyAboveFloorDb
        ? (Math.Round(Station.BusyAboveFloorDb) - BelowThresholdDb, "dB above the noise floor")
        : (Math.Round(Station.ThresholdDbm) - BelowThresholdDb, "dBm");

    [JSInvokable]
    public void Pick(uint channel) => Viewer.Choose(place => place with { Channel = channel });

    public void Dispose() => _self?.Dispose();

    protected override void OnAfterRender(bool firstRender)
    {
        if (ReferenceEquals(Reading, _drawn))
        {
            return;
        }

        // A standard band skips numbers, so a channel is drawn by its place among those that there are.
        List<uint> channels = [.. Reading.Layout.Channels];
        bool goesOn = Station.Id == _drawn?.Station.Id && Reading.Layout.Version == _drawn.Layout.Version;
        var row = new
        {
            Channels = goesOn ? null : channels,
            Chosen = channels.BinarySearch(Reading.Channel),
            Levels = LoudestIn(channels),
            Standings = StandingsOf(channels),
        };
        Browser.Send("iotran.drawWaterfall", _canvas, row, _self ??= DotNetObjectReference.Create(this));
        _drawn = Reading;
    }

    // A column that stands for several channels shows the loudest, so that no incumbent is averaged away. 0 is no
    // level.
    private byte[] LoudestIn(List<uint> channels)
    {
        byte[] loudest = new byte[Math.Min(channels.Count, MostColumns)];
        double least = Scale.Least;
        IEnumerable<float> levels = Station.HasBusyAboveFloorDb ? Station.AboveFloorDb : Station.LevelsDbm;
        foreach ((uint channel, float level) in Station.Measured.Zip(levels))
        {
            if (channels.BinarySearch(channel) is >= 0 and int place)
            {
                ref byte column = ref loudest[place * loudest.Length / channels.Count];
                column =
                    Math.Max(column, (byte)Math.Clamp(byte.MaxValue * (level - least) / RangeDb, 1, byte.MaxValue));
            }
        }

        return loudest;
    }

    private byte[] StandingsOf(List<uint> channels)
    {
        byte[] standings = new byte[channels.Count];
        void Mark(IEnumerable<uint> marked, Standing standing)
        {
            foreach (int place in marked.Select(channels.BinarySearch).Where(place => place >= 0))
            {
                standings[place] |= (byte)standing;
            }
        }

        Mark(Station.Free, Standing.Free);
        Mark(Station.Busy, Standing.Busy);
        Mark(Station.Channels, Standing.Held);
        Mark(Station.Blocked, Standing.Blocked);
        return standings;
    }
}
