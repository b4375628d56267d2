using System.Net;
using System.Net.Sockets;

namespace IoTRan.Tests.Adapters;

/// <summary>
/// Stands in for an 802.15.4 radio stick: Spinel in HDLC frames, over TCP. All that is on its air is one router.
/// </summary>
internal sealed class RadioStick : IDisposable
{
    private const byte Flag = 0x7E;
    private const byte Escape = 0x7D;
    private const byte Unasked = 0x80;
    private const byte ValueIs = 6;
    private const byte Status = 0;
    private const byte ChannelProperty = 0x21;
    private const byte RawFrame = 0x71;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private volatile int _channel;

    public RadioStick(StandInRouter router)
    {
        Router = router;
        _listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public StandInRouter Router { get; }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public int Channel => _channel;

    public void Dispose() => _listener.Dispose();

    private static void Write(Stream host, byte[] frame)
    {
        int check = 0xFFFF;
        foreach (byte octet in frame)
        {
            check ^= octet;
            for (int bit = 0; bit < 8; bit++)
            {
                check = (check >> 1) ^ ((check & 1) * 0x8408);
            }
        }

        byte[] checkedFrame = [.. frame, (byte)~check, (byte)(~check >> 8)];
        static byte[] Escaped(byte octet) => octet is Flag or Escape ? [Escape, (byte)(octet ^ 0x20)] : [octet];

        host.Write([Flag, .. checkedFrame.SelectMany(Escaped), Flag]);
    }

    private static byte[] ValueOf(byte property) => property switch
    {
        0x01 => [4, 3],
        0x02 => [.. "Stand-in"u8, 0],
        0x03 => [3],
        0xB0 => [10],
        0xB1 => [4],
        _ => [unchecked((byte)-100)],
    };

    private void Serve()
    {
        try
        {
            while (true)
            {
                using TcpClient host = _listener.AcceptTcpClient();
                Converse(host.GetStream());
            }
        }
        catch (Exception failure) when (failure is SocketException or InvalidOperationException)
        {
            // It has been disposed of.
        }
    }

    private void Converse(Stream host)
    {
        List<byte> frame = [];
        try
        {
            while (host.ReadByte() is >= 0 and int octet)
            {
                if (octet != Flag)
                {
                    frame.Add((byte)(octet == Escape ? host.ReadByte() ^ 0x20 : octet));
                    continue;
                }

                Answer(host, [.. frame.SkipLast(2)]);
                frame.Clear();
            }
        }
        catch (IOException)
        {
            // The bridge has gone, and may come again.
        }
    }

    private void Answer(Stream host, byte[] command)
    {
        const byte Reset = 1, Get = 2, Set = 3, WasReset = 114, NotAcknowledged = 17;
        switch (command)
        {
            case [_, Reset, ..]:
                Write(host, [Unasked, ValueIs, Status, WasReset]);
                break;
            case [var header, Get, .. var property]:
                Write(host, [header, ValueIs, .. property, .. ValueOf(property[0])]);
                break;
            case [var header, Set, RawFrame, var length, _, .. var rest]:
                byte[] sent = rest[..(length - 2)];
                bool isLost = Router.Channel != Channel && StandInRouter.IsUnicast(sent);
                Write(host, [header, ValueIs, Status, isLost ? NotAcknowledged : (byte)0]);
                foreach (byte[] heard in Router.Channel == Channel ? Router.Hear(sent) : [])
                {
                    // After the frame come room for its checksum, its level, the noise floor and flags.
                    byte[] after = [0, 0, 200, 156, 0, 0];
                    Write(host, [Unasked, ValueIs, RawFrame, (byte)(heard.Length + 2), 0, .. heard, .. after]);
                }

                Router.Overhear(sent);
                break;
            case [var header, Set, .. var value]:
                _channel = value is [ChannelProperty, var channel] ? channel : _channel;
                Write(host, [header, ValueIs, .. value]);
                break;
        }
    }
}
