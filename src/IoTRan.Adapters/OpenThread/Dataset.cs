using System.Buffers.Binary;
using IoTRan.Adapters.Hosting;

namespace IoTRan.Adapters.OpenThread;

/// <summary>
/// A Thread operational dataset, as its TLVs. It holds the network's key, so it is no record, prints as its type's
/// name, and goes nowhere but back to its border router.
/// </summary>
internal sealed class Dataset
{
    private const byte ChannelType = 0;
    private const byte ActiveTimestampType = 14;
    private const byte PendingTimestampType = 51;
    private const byte DelayTimerType = 52;
    private const byte ChannelMaskType = 53;

    // Below a timestamp's seconds are 15 bits of ticks and a flag.
    private const int SecondsShift = 16;

    // Also the PAN id, the extended one, the name, the PSKc, the key, the mesh's prefix and the security policy.
    private static readonly byte[] NeededTypes = [ActiveTimestampType, ChannelMaskType, 1, 2, 3, 4, 5, 7, 12];

    private readonly OrderedDictionary<byte, byte[]> _tlvs = [];

    private Dataset()
    {
    }

    public int Channel => BinaryPrimitives.ReadUInt16BigEndian(_tlvs[ChannelType].AsSpan(1));

    /// <exception cref="NotReadyException">It is no dataset of the 2.4 GHz band.</exception>
    public static Dataset Parse(string hex)
    {
        var dataset = new Dataset();
        ReadOnlySpan<byte> rest =
            hex.Length % 2 == 0 && hex.All(char.IsAsciiHexDigit) ? Convert.FromHexString(hex) : [];
        while (rest is [var type, var length, .. var following] && length <= following.Length)
        {
            dataset._tlvs[type] = following[..length].ToArray();
            rest = following[length..];
        }

        return rest.IsEmpty
            && dataset._tlvs.GetValueOrDefault(ChannelType) is [0, 0, var channel]
            && EnergyScan.Covers(channel)
            ? dataset
            : throw new NotReadyException("the border router's dataset names no channel from 11 to 26");
    }

    /// <summary>The pending dataset, in hex, that changes this one's channel and nothing else.</summary>
    /// <exception cref="MoveFailedException">There is none.</exception>
    public string PendingFor(int channel, TimeSpan delay, DateTimeOffset now)
    {
        // The border router makes up whatever is left out, and a new key would lock every device out.
        if (!NeededTypes.All(_tlvs.ContainsKey) || _tlvs[ActiveTimestampType].Length != sizeof(ulong))
        {
            throw new MoveFailedException("the border router's active dataset is not whole, so none was sent");
        }

        if (_tlvs[ChannelMaskType] is [0, 4, _, _, _, _, ..] mask
            && (mask[2 + (channel / 8)] & (0x80 >> (channel % 8))) == 0)
        {
            throw new MoveFailedException($"channel {channel} is not in the Thread network's channel mask");
        }

        // Devices take a pending dataset only if its active timestamp is later than their own.
        ulong active = BinaryPrimitives.ReadUInt64BigEndian(_tlvs[ActiveTimestampType]) + (1UL << SecondsShift);
        var pending = new OrderedDictionary<byte, byte[]>(_tlvs)
        {
            [ChannelType] = [0, 0, (byte)channel],
            [ActiveTimestampType] = BigEndian(active, sizeof(ulong)),
            [PendingTimestampType] = BigEndian((ulong)now.ToUnixTimeSeconds() << SecondsShift, sizeof(ulong)),
            [DelayTimerType] = BigEndian((ulong)delay.TotalMilliseconds, sizeof(uint)),
        };
        return string.Concat(
            pending.Select(tlv => Convert.ToHexString([tlv.Key, (byte)tlv.Value.Length, .. tlv.Value])));
    }

    private static byte[] BigEndian(ulong number, int length)
    {
        byte[] bytes = new byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64BigEndian(bytes, number);
        return bytes[^length..];
    }
}
