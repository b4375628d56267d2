namespace IoTRan.Control.LoRaWan;

/// <summary>Frames that were sent at about one time: one that was received, or some that were lost.</summary>
/// <param name="Frame">For lost ones, the nearest that was received, which they are taken to be like.</param>
/// <param name="Count">Of frames.</param>
/// <param name="IsLost">No gateway heard them.</param>
/// <param name="UnixMs">0 where it is not known.</param>
internal readonly record struct SentFrames(Frame Frame, int Count, bool IsLost, long UnixMs);

/// <summary>All that one device sent, in order, with the frames that its counter passed over.</summary>
internal sealed class FrameSequence
{
    // A long gap is spread over its time in so many parts, so that no counter can make the work grow.
    private const int MostPartsOfAGap = 32;

    /// <param name="frames">One device's, in the order of the input.</param>
    public FrameSequence(Frame[] frames)
    {
        frames = frames.Any(frame => frame.IsFromGateway) ? WithGatewaysJoined(frames) : frames;

        // A file may be in any order, and a clock may be wrong. The true order is the one that needs fewer resets.
        Numbering numbering = Number(frames.OrderBy(frame => frame.UnixMs));
        if (numbering.Counter.Resets > 0)
        {
            numbering =
                new[] { numbering, Number(frames), Number(frames.Reverse()) }.MinBy(each => each.Counter.Resets)!;
        }

        (Resets, Rollovers) = (numbering.Counter.Resets, numbering.Counter.Rollovers);
        Numbered? previous = null;
        foreach (Numbered next in numbering.Frames.OrderBy(each => (each.Resets, each.Position)))
        {
            if (previous is { } last && last.Resets == next.Resets)
            {
                AddGap(last.Frame, next.Frame, (int)(next.Position - last.Position - 1));
            }

            Sent.Add(new SentFrames(next.Frame, 1, IsLost: false, next.Frame.UnixMs));
            Received.Add(next.Frame);
            previous = next;
        }

        Expected = Sent.Sum(each => (long)each.Count);
    }

    public List<SentFrames> Sent { get; } = [];

    public List<Frame> Received { get; } = [];

    public long Expected { get; }

    public int Resets { get; }

    public int Rollovers { get; }

    // A gateway tells of a frame once. So the same bytes from others are a copy, whatever their clocks say.
    private static Frame[] WithGatewaysJoined(Frame[] frames)
    {
        List<Frame> joined = [];
        Dictionary<(uint Counter, uint Digest), int> lastPlaceOf = [];
        foreach (Frame frame in frames)
        {
            if (frame is { IsFromGateway: true, PayloadDigest: not 0 }
                && lastPlaceOf.TryGetValue((frame.Counter, frame.PayloadDigest), out int place)
                && Joined(joined[place], frame) is var both
                && both.Receptions.Length == joined[place].Receptions.Length + frame.Receptions.Length)
            {
                joined[place] = both;
                continue;
            }

            lastPlaceOf[(frame.Counter, frame.PayloadDigest)] = joined.Count;
            joined.Add(frame);
        }

        return [.. joined];
    }

    private static Numbering Number(IEnumerable<Frame> frames)
    {
        var counter = new FrameCounter();
        List<Numbered> numbered = [];
        foreach (Frame frame in frames)
        {
            if (numbered is [.., var last] && frame.IsCopyOf(last.Frame))
            {
                numbered[^1] = last with { Frame = Joined(last.Frame, frame) };
                continue;
            }

            counter.Add(frame.Counter, frame.Address, frame.IsFromGateway);
            numbered.Add(new Numbered(frame, counter.Resets, counter.Position));
        }

        return new Numbering(numbered, counter);
    }

    private static Frame Joined(Frame first, Frame copy) =>
        first with { Receptions = [.. first.Receptions.UnionBy(copy.Receptions, each => each.Gateway)] };

    private void AddGap(Frame before, Frame after, int lost)
    {
        int parts = Math.Min(lost, MostPartsOfAGap);
        bool hasTimes = before.UnixMs != 0 && after.UnixMs != 0;
        for (int part = 0; part < parts; part++)
        {
            (int first, int end) = (lost * part / parts, lost * (part + 1) / parts);
            double along = (first + end + 1) / 2.0 / (lost + 1);
            long unixMs = hasTimes ? before.UnixMs + (long)(along * (after.UnixMs - before.UnixMs)) : 0;
            Sent.Add(new SentFrames(along <= 0.5 ? before : after, end - first, IsLost: true, unixMs));
        }
    }

    private readonly record struct Numbered(Frame Frame, int Resets, long Position);

    private sealed record Numbering(List<Numbered> Frames, FrameCounter Counter);
}
