namespace IoTRan.Control.LoRaWan;

/// <summary>
/// The share of its busiest hour in which a device sent, in the sub-band where that comes nearest to the limit.
/// </summary>
/// <param name="Received">By the frames that were received, so it is certain.</param>
/// <param name="WithLost">With the lost frames, which are taken to have used the sub-bands as the others did.</param>
/// <param name="Limit">Null where the region sets none, or is not known.</param>
internal sealed record DutyCycle(double Received, double WithLost, double? Limit)
{
    /// <summary>Null if no frame has both a time and an airtime.</summary>
    public static DutyCycle? Of(FrameSequence sequence, RegionChoice regions)
    {
        SubBand? SubBandOf(Frame frame) => regions.Of(frame)?.SubBandOf(frame.FrequencyHz);

        SentFrames[] sent =
            [.. sequence.Sent.Where(each => each is { UnixMs: > 0, Frame.AirtimeS: > 0 }).OrderBy(each => each.UnixMs)];
        SubBand?[] subBands = Array.ConvertAll(sent, each => each.IsLost ? null : SubBandOf(each.Frame));
        int received = sent.Count(each => !each.IsLost);

        DutyCycle In(SubBand? subBand)
        {
            bool IsHere(int index) => !sent[index].IsLost && ReferenceEquals(subBands[index], subBand);
            double ReceivedS(int index) => IsHere(index) ? sent[index].Frame.AirtimeS : 0;
            double shareHere = (double)Enumerable.Range(0, sent.Length).Count(IsHere) / received;
            double SentS(int index) =>
                sent[index].IsLost ? shareHere * sent[index].Count * sent[index].Frame.AirtimeS : ReceivedS(index);

            return new DutyCycle(BusiestHour(sent, ReceivedS), BusiestHour(sent, SentS), subBand?.DutyCycle);
        }

        return received == 0
            ? null
            : subBands.Where((_, index) => !sent[index].IsLost).Distinct().Select(In)
                .MaxBy(each => each.WithLost / each.Limit ?? 0);
    }

    private static double BusiestHour(SentFrames[] sent, Func<int, double> airtimeS)
    {
        (double withinS, double mostS) = (0, 0);
        for (int first = 0, last = 0; last < sent.Length; last++)
        {
            withinS += airtimeS(last);
            while (sent[last].UnixMs - sent[first].UnixMs >= Period.HourMs)
            {
                withinS -= airtimeS(first++);
            }

            mostS = Math.Max(mostS, withinS);
        }

        return Math.Round(Math.Min(1, 1000 * mostS / Period.HourMs), 8);
    }
}
