using System.Text;
using Orleans.Dashboard;

namespace IoTRan.Silo.Dashboard;

/// <summary>Serves Orleans' own dashboard, with one script added that draws convergence beside its overview.</summary>
internal static class DashboardHosting
{
    private const string Route = "/dashboard";
    private const string Panel = """<script type="module" src="../console/dashboardPanel.js"></script>""";

    public static void MapDashboard(this WebApplication application)
    {
        var counters = application.Services.GetRequiredService<ConvergenceCounters>();
        application.MapOrleansDashboard(Route);
        application.Use(async (context, next) =>
        {
            if (context.Request.Path.StartsWithSegments($"{Route}/SiloCounters"))
            {
                await counters.RefreshAsync(context.User);
            }

            await (context.Request.Path.Value is $"{Route}/" or $"{Route}/index.html"
                ? AddPanelAsync(context, next)
                : next(context));
        });
    }

    private static async Task AddPanelAsync(HttpContext context, RequestDelegate next)
    {
        // So that the page comes whole and plain.
        context.Request.Headers.AcceptEncoding = context.Request.Headers.IfNoneMatch = default;
        Stream body = context.Response.Body;
        using var page = new MemoryStream();
        context.Response.Body = page;
        await next(context);
        context.Response.Body = body;
        context.Response.ContentLength = null;
        context.Response.Headers.ETag = default;
        context.Response.Headers.CacheControl = "no-cache";
        await context.Response.WriteAsync(
            Encoding.UTF8.GetString(page.ToArray()).Replace("</body>", $"{Panel}</body>", StringComparison.Ordinal));
    }
}
