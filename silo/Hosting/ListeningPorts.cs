using System.Net;
using System.Net.Sockets;

namespace IoTRan.Silo.Hosting;

internal static class ListeningPorts
{
    /// <summary>Why nothing can listen there, or null if something can.</summary>
    public static string? FaultOf(IPEndPoint endpoint)
    {
        try
        {
            using var listener = new TcpListener(endpoint);
            listener.Start();
            return null;
        }
        catch (SocketException failure)
        {
            return failure.Message;
        }
    }
}
