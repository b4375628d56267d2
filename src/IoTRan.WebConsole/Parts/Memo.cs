using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;

namespace IoTRan.WebConsole.Parts;

/// <summary>
/// Draws its content again only when <see cref="On"/> changes. Drawing is most of what a viewer costs the silo.
/// </summary>
public sealed class Memo : ComponentBase
{
    private object? _drawn;

    /// <summary>All that the content depends on.</summary>
    [Parameter]
    public object? On { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    protected override bool ShouldRender() => !Equals(On, _drawn);

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        _drawn = On;
        builder.AddContent(0, ChildContent);
    }
}
