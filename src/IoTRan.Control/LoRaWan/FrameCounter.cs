namespace IoTRan.Control.LoRaWan;

/// <summary>Counts the frames that one device has sent, from the counters of those that were received.</summary>
public sealed class FrameCounter
{
    /// <summary>LoRaWAN 1.0's MAX_FCNT_GAP. A longer step is a counter that was set anew.</summary>
    public const int LongestGap = 16_384;

    // Frames overtake each other by a few at most, so a longer step back is a reset.
    private const int LongestStepBack = 16;

    // A reset looks like a rollover with many frames lost. Only one reset in 256 comes this near to the counter's end.
    private const int LongestRollover = 256;

    private string? _address;
    private uint _highest;
    private bool _isLowHalf;

    // Since the last reset. Bit n stands for the frame n before the highest.
    private uint _seen;
    private long _received;
    private long _least;
    private long _greatest;

    public int Resets { get; private set; }

    public int Rollovers { get; private set; }

    /// <summary>The last frame's place since the last reset. It counts on through a rollover.</summary>
    public long Position { get; private set; }

    private long Sent => _received == 0 ? 0 : Math.Max(_received, _greatest - _least + 1);

    /// <summary>
    /// How many more frames this one shows to have been sent: 0 if it is late, and more than 1 after a gap.
    /// </summary>
    /// <param name="counter">Of a frame that is no copy of an earlier one.</param>
    /// <param name="address">A new one is a new session.</param>
    /// <param name="isLowHalf">A frame on the air carries only 16 bits, whereas a server gives all 32.</param>
    public long Add(uint counter, string? address, bool isLowHalf)
    {
        bool isNewSession = address is not null && _address is not null && address != _address;
        _address = address ?? _address;
        if (_received == 0 || isNewSession || StepTo(counter, isLowHalf) is not { } step)
        {
            Resets += _received > 0 ? 1 : 0;
            (_received, _least, _greatest, _seen, Position) = (1, 0, 0, 1, 0);
            (_highest, _isLowHalf) = (counter, isLowHalf);
            return 1;
        }

        long before = Sent;
        Position = _greatest + step;
        if (step > 0)
        {
            bool hasWrapped = isLowHalf || _isLowHalf ? (ushort)counter < (ushort)_highest : counter < _highest;
            Rollovers += hasWrapped ? 1 : 0;
            _seen = step > LongestStepBack ? 0 : _seen << step;
            (_highest, _isLowHalf, _greatest) = (counter, isLowHalf, Position);
        }

        _seen |= 1u << Math.Max(0, -step);
        _least = Math.Min(_least, Position);
        _received++;
        return Sent - before;
    }

    // Null for a reset.
    private int? StepTo(uint counter, bool isLowHalf)
    {
        bool isHalf = isLowHalf || _isLowHalf;
        long step = isHalf ? (ushort)counter - (ushort)_highest : (long)counter - _highest;
        int wrappedStep = isHalf || Math.Max(counter, _highest) <= ushort.MaxValue ? (short)step : (int)step;
        if (wrappedStep != step && wrappedStep is >= -LongestStepBack and <= LongestRollover)
        {
            return wrappedStep;
        }

        return step switch
        {
            < -LongestStepBack or > LongestGap => null,

            // Devices start at 0 or 1. Any other counter that comes twice running is a frame that was sent again.
            0 when counter <= 1 => null,
            < 0 when counter == 0 || (_seen & (1u << (int)-step)) != 0 => null,
            _ => (int)step,
        };
    }
}
