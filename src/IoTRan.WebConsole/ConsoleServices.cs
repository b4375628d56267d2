using Microsoft.Extensions.DependencyInjection;
using MudBlazor;
using MudBlazor.Services;

namespace IoTRan.WebConsole;

/// <summary>What the console needs of its host, beside an <see cref="IOperatorCalls"/> and a demo.</summary>
public static class ConsoleServices
{
    public static void AddWebConsole(this IServiceCollection services)
    {
        // A page that has lost its connection loads afresh, so nothing need go on reading for it.
        services.AddRazorComponents().AddInteractiveServerComponents(pages => pages.DisconnectedCircuitMaxRetained = 0);
        services.AddMudServices(mud =>
        {
            mud.SnackbarConfiguration.PositionClass = Defaults.Classes.Position.BottomRight;
            mud.SnackbarConfiguration.PreventDuplicates = false;
            mud.SnackbarConfiguration.MaximumOpacity = 100;
            mud.SnackbarConfiguration.ShowTransitionDuration = 0;
            mud.SnackbarConfiguration.HideTransitionDuration = 0;
        });
        services.AddSingleton<SharedReads>().AddScoped<Viewer>().AddScoped<Orders>();
    }
}
