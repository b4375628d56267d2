using System.Buffers.Text;
using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Claims;
using System.Text;
using Grpc.Core;
using IoTRan.Grains.Watching;
using Microsoft.AspNetCore.Authentication;

namespace IoTRan.Silo.Security;

/// <summary>Finds out from a request's token who calls. There is one of these for each request.</summary>
internal sealed partial class TokenAuthentication(
    Keyring keyring, SignInLimiter signIns, ILogger<TokenAuthentication> logger) : IAuthenticationHandler
{
    public const string Scheme = "token";

    private static readonly Counter<long> FailedSignIns = new Meter(ControllerMetrics.MeterName).CreateCounter<long>(
        "iotran.failed_sign_ins", description: "Requests with a wrong token, or turned away after too many of those.");

    private HttpContext _context = null!;
    private Task<AuthenticateResult>? _result;
    private Status _failure;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        _context = context;
        return Task.CompletedTask;
    }

    public Task<AuthenticateResult> AuthenticateAsync() => _result ??= SignInAsync();

    public Task ChallengeAsync(AuthenticationProperties? properties) => _context.RefuseAsync(_failure);

    public Task ForbidAsync(AuthenticationProperties? properties) => _context.RefuseAsync(new(
        StatusCode.PermissionDenied,
        $"A {_context.User.FindFirstValue(ClaimTypes.Role)}'s token is not good for this."));

    /// <summary>A browser has no other way than Basic, so the token can also be the password of any user.</summary>
    private static string? TokenOf(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out AuthenticationHeaderValue? header)
            || header.Parameter is not { } value)
        {
            return null;
        }

        return header.Scheme.ToUpperInvariant() switch
        {
            "BEARER" => value,
            "BASIC" when Base64.IsValid(value) =>
                Encoding.UTF8.GetString(Convert.FromBase64String(value)).Split(':', 2)[^1],
            _ => null,
        };
    }

    private async Task<AuthenticateResult> SignInAsync()
    {
        if (_context.IsOpenToAll())
        {
            return AuthenticateResult.NoResult();
        }

        if (keyring.IsEmpty)
        {
            return Succeed(Credential.Anonymous);
        }

        // A missing token is no guess, and every browser starts with none.
        IPAddress address = _context.Connection.RemoteIpAddress ?? IPAddress.None;
        if (TokenOf(_context.Request) is not { } token)
        {
            LogNoToken(address);
            return Fail(StatusCode.Unauthenticated, "This silo needs a token.");
        }

        Credential? caller = keyring.Find(token);
        if (!await signIns.TryWaitForTurnAsync(address, caller, _context.RequestAborted))
        {
            FailedSignIns.Add(1);
            _context.Response.Headers.RetryAfter = "10";
            return Fail(StatusCode.ResourceExhausted, "Too many wrong tokens come from this address.");
        }

        if (caller is null)
        {
            FailedSignIns.Add(1);
            LogWrongToken(address);
            return Fail(StatusCode.Unauthenticated, "This silo does not know that token.");
        }

        return Succeed(caller);
    }

    private AuthenticateResult Succeed(Credential caller)
    {
        _context.Features.Set(caller);
        Claim[] claims = [new(ClaimTypes.Name, caller.Name), new(ClaimTypes.Role, $"{caller.Role}".ToLowerInvariant())];
        return AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity(claims, Scheme)), Scheme));
    }

    private AuthenticateResult Fail(StatusCode code, string reason)
    {
        _failure = new Status(code, reason);
        return AuthenticateResult.Fail(reason);
    }

    [LoggerMessage(LogLevel.Warning, "Failed sign-in from {Address}: an unknown token.")]
    private partial void LogWrongToken(IPAddress address);

    [LoggerMessage(LogLevel.Information, "Failed sign-in from {Address}: no token.")]
    private partial void LogNoToken(IPAddress address);
}
