using IoTRan.Control.LoRaWan;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>The optional columns of a long table that tell of the frames behind its readings.</summary>
internal sealed class FrameColumns
{
    private const int MostCounters = 5_000_000;

    private static readonly BlockColumn Power =
        new("tx_power_dbm", "txpower", "txdbm", "transmitpower", "transmitpowerdbm");
    private static readonly BlockColumn Snr = new("snr", "snrdb", "lorasnr");
    private static readonly BlockColumn Sent = new("tx_count", "framessent", "packetssent");
    private static readonly BlockColumn Received = new("rx_count", "framesreceived", "packetsreceived");
    private static readonly BlockColumn Delivery = new("pdr", "prr", "deliveryratio");
    private static readonly BlockColumn Counter = new("frame_counter", "fcnt", "fcntup");

    private readonly BlockTable _table;
    private readonly bool _subtractsNoise;
    private readonly bool _isDeliveryInPercent;
    private readonly Dictionary<string, HashSet<long>> _countersOf = [];
    private int _counters;

    public FrameColumns(BlockTable table, SignalSettings settings)
    {
        // Between stations it is the level that counts, whatever it was sent with and however often.
        _table = table.WithOptional(settings.AreLinks ? [] : [Power, Sent, Received, Delivery, Counter]);

        // An RSRP, for one, has no noise in it.
        bool isRssi = table.WrittenName(LongTableReader.Rssi).Contains("rss", StringComparison.OrdinalIgnoreCase);
        _subtractsNoise = !settings.AreLinks && settings.SubtractsNoise && isRssi && table.WithOptional(Snr).Has(Snr);
        _isDeliveryInPercent = table.Has(Delivery) && !table.WrittenName(Delivery).Contains('%')
            && table.Table.Sample.Any(row => RssiCells.Roughly(table.Text(row, Delivery)) > 1);
    }

    public double? PowerDbm(TableRow row) =>
        NumberIn(row, Power, -100, Limits.HighestLevelDbm, "is no transmit power. Give it in dBm.");

    public double SignalDbm(TableRow row, double rssiDbm)
    {
        const double MostDb = NoiseCorrection.MostSnrDb;
        return _subtractsNoise && NumberIn(row, Snr, -MostDb, MostDb, "is no SNR in dB.") is { } snrDb
            ? NoiseCorrection.SignalDbm(rssiDbm, snrDb)
            : rssiDbm;
    }

    /// <summary>A row is one frame unless it says otherwise.</summary>
    public (double Sent, double Received) Frames(TableRow row)
    {
        long? sent = _table.Gives(row, Sent) ? _table.WholeNumber(row, Sent, most: int.MaxValue) : null;
        long? received = _table.Gives(row, Received) ? _table.WholeNumber(row, Received, sent ?? int.MaxValue) : null;
        double all = sent ?? received ?? 1;
        return (all, sent is not null && received is not null ? received.Value : all * DeliveredShare(row));
    }

    /// <summary>Notes the row's frame counter, if it has one.</summary>
    public void NoteCounter(TableRow row, string device)
    {
        if (!_table.Gives(row, Counter))
        {
            return;
        }

        long counter = _table.WholeNumber(row, Counter, most: uint.MaxValue);
        HashSet<long> counters = _countersOf.GetValueOrDefault(device) ?? (_countersOf[device] = []);
        if (counters.Add(counter) && (++_counters > MostCounters || _countersOf.Count > SignalReadings.MostDevices))
        {
            throw InputLimits.Passed(
                _table.Table.Input.Name, $"{MostCounters} frame counters or {SignalReadings.MostDevices} devices");
        }
    }

    /// <summary>
    /// The frames that each device's counters span. They are sorted, since the rows may come in any order.
    /// </summary>
    public IEnumerable<(string Device, long Sent)> SentByCounters()
    {
        foreach ((string device, HashSet<long> counters) in _countersOf)
        {
            long[] sorted = [.. counters.Order()];
            IEnumerable<long> steps = sorted.Zip(sorted.Skip(1), (one, next) => next - one);
            yield return (device, 1 + steps.Sum(step => step <= FrameCounter.LongestGap ? step : 1));
        }
    }

    private double DeliveredShare(TableRow row)
    {
        const string Advice = "is no share of frames. Give 0 to 1, or percent.";
        if (!_table.Gives(row, Delivery))
        {
            return 1;
        }

        double all = _isDeliveryInPercent ? 100 : 1;
        return _table.Text(row, Delivery).EndsWith('%') || _table.WrittenName(Delivery).Contains('%')
            ? _table.Share(row, Delivery)
            : NumberIn(row, Delivery, 0, all, Advice)!.Value / all;
    }

    private double? NumberIn(TableRow row, BlockColumn column, double least, double most, string problem)
    {
        double? number = _table.Gives(row, column) ? _table.Number(row, column, mayHaveThousands: false) : null;
        return number < least || number > most ? throw _table.Fault(row, column, problem) : number;
    }
}
