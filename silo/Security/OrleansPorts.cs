using System.Net;
using IoTRan.Commands;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;
using Orleans.Connections.Security;

namespace IoTRan.Silo.Security;

/// <summary>Closes the silo port and the gateway port to those without a token, and logs who was turned away.</summary>
internal static partial class OrleansPorts
{
    public static void ClosePorts(this ISiloBuilder silo, Keyring keyring)
    {
        if (keyring.ClusterKeys() is not [_, ..] keys)
        {
            return;
        }

        silo.Configure<SiloConnectionOptions>(connections =>
        {
            connections.ConfigureSiloInboundConnection(inbound => LogFailures(inbound, "silo"));
            connections.ConfigureGatewayInboundConnection(inbound => LogFailures(inbound, "gateway"));
        });
        silo.UseTls(tls => ClusterKey.Require(tls, keys));
    }

    // Orleans' own entry has a stack trace and no address, and nothing limits how often it comes.
    private static void LogFailures(IConnectionBuilder inbound, string port)
    {
        var signIns = inbound.ApplicationServices.GetRequiredService<SignInLimiter>();
        ILogger logger = inbound.ApplicationServices.GetRequiredService<ILogger<TokenAuthentication>>();
        inbound.Use(next => async connection =>
        {
            IPAddress address = (connection.RemoteEndPoint as IPEndPoint)?.Address ?? IPAddress.None;
            await next(connection);
            if (connection.Features.Get<ITlsConnectionFeature>()?.RemoteCertificate is null && signIns.TryFail(address))
            {
                LogRefused(logger, address, port);
            }
        });
    }

    [LoggerMessage(LogLevel.Warning, "Failed sign-in from {Address}: no token that opens the {Port} port.")]
    private static partial void LogRefused(ILogger logger, IPAddress address, string port);
}
