using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace IoTRan.Tests.Adapters;

/// <summary>
/// Just enough of a Zigbee router: it joins with the network's key, answers a map and an energy scan, and follows a
/// move.
/// </summary>
internal sealed class StandInRouter(byte[] networkKey, int channel)
{
    private const int MacHeaderBytes = 9;
    private const int AuxiliaryBytes = 14;
    private const int TagBytes = 4;
    private const byte Capabilities = 0x8E;

    private static readonly byte[] Short = [0x01, 0x10];
    private static readonly byte[] Ieee = [8, 7, 6, 5, 4, 3, 2, 1];

    private readonly ConcurrentQueue<int> _announced = [];
    private volatile int _channel = channel;
    private volatile bool _isInterviewed;
    private byte[] _pan = [];
    private int _frames;
    private int _lastUpdateId = -1;

    public int Channel => _channel;

    /// <summary>Its coordinator has asked what it is.</summary>
    public bool IsInterviewed => _isInterviewed;

    /// <summary>It stays behind, as some devices do.</summary>
    public bool MissesMoves { get; set; }

    /// <summary>From 0 to 255, by channel.</summary>
    public Func<int, byte> Energy { get; set; } = _ => 10;

    /// <summary>The channel of each move that the coordinator has announced, heard or not.</summary>
    public int[] Announced => [.. _announced];

    public static bool IsUnicast(byte[] frame) => frame[5..7] is not [0xFF, 0xFF];

    /// <summary>Gives the frames that it answers with.</summary>
    public byte[][] Hear(byte[] frame)
    {
        _pan = frame[3..5];
        (bool isCommand, byte[] payload) = Open(frame);
        return (isCommand, payload) switch
        {
            // The answer to its rejoining.
            (true, [7, ..]) => [Zdo(0x0013, [0, .. Short, .. Ieee, Capabilities])],
            (true, _) when !IsInterviewed => [Seal(isCommand: true, [6, Capabilities])],
            (false, [var control, 0, var cluster, 0, 0, 0, 0, var counter, var sequence, .. var request])
                when IsUnicast(frame) =>
            [
                .. (control & 0x40) == 0 ? [] : new[] { Seal(isCommand: false, [2, 0, cluster, 0, 0, 0, 0, counter]) },
                Zdo(0x8000 | cluster, [sequence, .. Answer(cluster, request)]),
            ],
            _ => [],
        };
    }

    public void Overhear(byte[] frame)
    {
        if (Open(frame) is (false, [_, 0, 0x38, 0, 0, 0, 0, _, _, .. var mask, 0xFE, var updateId])
            && updateId != _lastUpdateId)
        {
            int next = int.Log2(BitConverter.ToInt32(mask));
            _lastUpdateId = updateId;
            _announced.Enqueue(next);
            _channel = MissesMoves ? _channel : next;
        }
    }

    private byte[] Answer(byte cluster, byte[] request)
    {
        const byte NodeDescriptor = 0x02, Endpoints = 0x05, Neighbours = 0x31, Scan = 0x38, NotSupported = 0x84;
        _isInterviewed |= cluster == Endpoints;
        return cluster switch
        {
            NodeDescriptor => [0, .. Short, 1, 0x40, Capabilities, 0x34, 0x12, 82, 82, 0, 0, 0x2C, 82, 0, 0],
            Endpoints => [0, .. Short, 0],
            Neighbours => [0, 0, 0, 0],
            Scan => [0, .. request[..4], 0, 0, 0, 0, 16, .. Enumerable.Range(11, 16).Select(Energy)],
            _ => [NotSupported],
        };
    }

    private byte[] Zdo(int cluster, byte[] payload) =>
        Seal(isCommand: false, [0, 0, (byte)cluster, (byte)(cluster >> 8), 0, 0, 0, (byte)_frames, .. payload]);

    private byte[] Seal(bool isCommand, byte[] payload)
    {
        byte sequence = (byte)++_frames;
        byte[] header = [isCommand ? (byte)0x09 : (byte)0x08, 0x12, 0, 0, .. Short, 30, sequence, .. Ieee];
        byte[] auxiliary = [0x28, .. BitConverter.GetBytes(_frames), .. Ieee, 0];
        (byte[] sealedPayload, byte[] tag) = (new byte[payload.Length], new byte[TagBytes]);
        (byte[] nonce, byte[] authenticated) = CipherInputs(header, auxiliary);
        using var cipher = new AesCcm(networkKey);
        cipher.Encrypt(nonce, payload, sealedPayload, tag, authenticated);
        return [0x41, 0x88, sequence, .. _pan, 0, 0, .. Short, .. header, .. auxiliary, .. sealedPayload, .. tag];
    }

    // The payload of a secured frame of the network layer, or none.
    private (bool IsCommand, byte[] Payload) Open(byte[] frame)
    {
        byte[] packet = frame[MacHeaderBytes..];
        if ((frame[0] & 7) != 1 || (packet[1] & 0x02) == 0)
        {
            return (false, []);
        }

        // Either address may follow in full, and a route.
        int length = 8 + (packet[1] & 0x08) + ((packet[1] & 0x10) >> 1);
        length += (packet[1] & 0x04) == 0 ? 0 : 2 + (2 * packet[length]);
        (byte[] nonce, byte[] authenticated) =
            CipherInputs(packet[..length], packet[length..(length + AuxiliaryBytes)]);
        byte[] payload = new byte[packet.Length - length - AuxiliaryBytes - TagBytes];
        using var cipher = new AesCcm(networkKey);
        cipher.Decrypt(
            nonce, packet[(length + AuxiliaryBytes)..^TagBytes], packet[^TagBytes..], payload, authenticated);
        return ((packet[0] & 3) == 1, payload);
    }

    // The security level, 5, counts for both and is not sent.
    private static (byte[] Nonce, byte[] Authenticated) CipherInputs(byte[] header, byte[] auxiliary)
    {
        byte control = (byte)(auxiliary[0] | 5);
        return ([.. auxiliary[5..13], .. auxiliary[1..5], control], [.. header, control, .. auxiliary[1..]]);
    }
}
