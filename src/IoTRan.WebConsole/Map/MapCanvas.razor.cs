using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Map;

/// <summary>Hands the page's canvas those parts of the map that have changed, as compact lists.</summary>
public sealed partial class MapCanvas : IDisposable
{
    private DotNetObjectReference<MapCanvas>? _self;
    private ElementReference _canvas;
    private MapReading? _drawn;
    private bool _drewLinks;
    private MapScene _scene = null!;
    private HeatLayer? _heat;
    private List<LegendKey> _legend = [];

    [Parameter]
    [EditorRequired]
    public MapReading Reading { get; set; }

    [Parameter]
    public bool ShowsLinks { get; set; }

    [Parameter]
    public EventCallback<MapClick> OnClick { get; set; }

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    [JSInvokable]
    public Task Click(MapClick click) => OnClick.InvokeAsync(click);

    public void Dispose() => _self?.Dispose();

    protected override bool ShouldRender() => (Reading, ShowsLinks) != (_drawn, _drewLinks);

    protected override void OnParametersSet()
    {
        if (Reading == _drawn)
        {
            return;
        }

        (_scene, _heat) = (new MapScene(Reading), Reading.Heat is null ? null : new HeatLayer(Reading.Heat));
        _legend = _scene.Legend;
        if (_heat is not null)
        {
            string level = Reading.Layout.Floors.Count > 1 ? "Level over all floors" : "Level";
            _legend.Add(LegendKey.Ramp(level, $"{_heat.LeastDbm}", Dbm(_heat.MostDbm)));
        }
    }

    protected override void OnAfterRender(bool firstRender)
    {
        GetLayoutResponse layout = Reading.Layout;
        Dictionary<string, object?> changes = new()
        {
            ["marks"] = _scene.Marks,
            ["markOf"] = _scene.MarkOf,
            ["heardLinks"] = _scene.HeardLinks,
            ["sharingLinks"] = _scene.SharingLinks,
            ["chosen"] = Reading.Chosen,
            ["channel"] = Reading.Channel,
            ["incumbents"] = Reading.Incumbents,
            ["showsLinks"] = ShowsLinks,
        };
        if (!layout.Equals(_drawn?.Layout))
        {
            changes["layout"] =
                new { layout.Ids, layout.X, layout.Y, layout.InDegrees, layout.Links, layout.Unplaced, layout.Shared };
        }

        if (!Equals(Reading.Heat, _drawn?.Heat))
        {
            changes["heat"] = _heat?.ForPage();
        }

        Browser.Send("iotran.drawMap", _canvas, changes, _self ??= DotNetObjectReference.Create(this));
        (_drawn, _drewLinks) = (Reading, ShowsLinks);
    }
}
