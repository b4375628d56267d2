using System.Net;
using System.Security.Cryptography;
using Garnet;
using Garnet.server;
using Garnet.server.Auth.Settings;

namespace IoTRan.Silo.Demo;

/// <summary>
/// The members and data of the demo's cluster, in this process's memory. Garnet speaks Redis' protocol, so the silos
/// run just as they do in a real cluster.
/// </summary>
internal sealed class EmbeddedRedis : IDisposable
{
    private readonly GarnetServer _server;

    public EmbeddedRedis(int port)
    {
        Address = new IPEndPoint(IPAddress.Loopback, port);
        _server = new GarnetServer(new GarnetServerOptions
        {
            EndPoints = [Address],
            AuthSettings = new PasswordAuthenticationSettings(Password),
            QuietMode = true,
            EnableLua = true,

            // Scripts must be atomic, as they are in Redis.
            LuaTransactionMode = true,
            LuaOptions = new LuaOptions(),
            IndexMemorySize = "1m",
        });
        _server.Start();
    }

    public IPEndPoint Address { get; }

    public string Password { get; } = RandomNumberGenerator.GetHexString(32);

    public void Dispose() => _server.Dispose();
}
