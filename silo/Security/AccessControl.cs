using System.Net;
using Grpc.Core;
using IoTRan.WebConsole.Live;
using Microsoft.AspNetCore.Authorization;

namespace IoTRan.Silo.Security;

/// <summary>Who may use which route. A route that is not known to be harmless is for operators only.</summary>
internal static class AccessControl
{
    public static void AddAccessControl(this IServiceCollection services, Keyring keyring)
    {
        services.AddSingleton(keyring).AddSingleton(_ => new SignInLimiter(SignInLimiter.UsualTurn));

        // AddAuthentication would also write keys for cookies into the user's home folder.
        services.AddAuthenticationCore(
            schemes => schemes.AddScheme<TokenAuthentication>(TokenAuthentication.Scheme, null));
        services.AddAuthorizationBuilder().AddFallbackPolicy("roles", policy => policy.RequireAssertion(check =>
            check.Resource is HttpContext context
            && context.Features.Get<Credential>() is { } caller
            && Allows(caller.Role, context.Request)));
    }

    public static void UseAccessControl(this WebApplication application)
    {
        bool hasCredentials = !application.Services.GetRequiredService<Keyring>().IsEmpty;
        application.Use((context, next) =>
        {
            // A page from elsewhere could otherwise show ours under its own buttons.
            context.Response.Headers.XFrameOptions = "SAMEORIGIN";
            return !context.IsOpenToAll() && CrossSiteFault(context.Request, hasCredentials) is { } fault
                ? context.RefuseAsync(new(StatusCode.PermissionDenied, fault))
                : next(context);
        });
        application.UseAuthentication().UseAuthorization();
    }

    public static bool IsOpenToAll(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    /// <summary>Answers in the caller's own protocol, so that gRPC's clients show the reason too.</summary>
    public static Task RefuseAsync(this HttpContext context, Status status)
    {
        HttpResponse response = context.Response;
        if (IsGrpc(context.Request) && HttpProtocol.IsHttp2(context.Request.Protocol))
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = $"{status.StatusCode:D}";
            response.Headers.GrpcMessage = status.Detail;
            return Task.CompletedTask;
        }

        response.StatusCode = status.StatusCode switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status403Forbidden,
        };
        response.Headers.WWWAuthenticate =
            status.StatusCode == StatusCode.Unauthenticated ? new(["Basic realm=\"IoTRan\"", "Bearer"]) : default;
        return response.WriteAsJsonAsync(new { code = (int)status.StatusCode, message = status.Detail });
    }

    private static bool Allows(Role role, HttpRequest request)
    {
        bool IsUnder(string prefix) => request.Path.Value?.StartsWith(prefix, StringComparison.Ordinal) == true;
        return role == Role.Operator || IsUnder("/grpc.reflection.") || IsUnder("/grpc.health.") || role switch
        {
            Role.Station => IsUnder("/iotran.v1.RadioService/"),

            // An open page talks to the silo through /_blazor, and its calls are checked one by one.
            _ => (IsReading(request) && !IsGrpc(request))
                || request.Path.StartsWithSegments("/_blazor")
                || Calls.IsReading(request.Path.Value ?? ""),
        };
    }

    private static bool IsReading(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);

    private static bool IsGrpc(HttpRequest request) =>
        request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>
    /// A browser sends a page's requests wherever the page likes, with any password that it remembers. The Origin shows
    /// such a page. The Host shows one that has pointed its own name at this machine, and so passes for our own.
    /// </summary>
    private static string? CrossSiteFault(HttpRequest request, bool hasCredentials)
    {
        string host = request.Host.Host.Trim('[', ']');
        bool isLocal = host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));
        if (!hasCredentials && !isLocal)
        {
            return "A silo with no credentials answers only to the names localhost and 127.0.0.1.";
        }

        string? origin = request.Headers.Origin;
        bool isOwnPage = origin is null
            ? IsReading(request) || (string?)request.Headers["Sec-Fetch-Site"] is null or "same-origin" or "none"
            : Uri.TryCreate(origin, UriKind.Absolute, out Uri? page)
                && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        return isOwnPage ? null : "Pages of other sites may not use this silo.";
    }
}
