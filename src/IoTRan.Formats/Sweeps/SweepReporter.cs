using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>Turns the rows of a sweep into one station's reports on a network's channels.</summary>
/// <param name="inputName">For messages.</param>
/// <param name="station">The one that made the sweep.</param>
/// <param name="settings">The user's.</param>
/// <param name="say">Takes lines for the user.</param>
public sealed class SweepReporter(string inputName, string station, SweepSettings settings, Action<string> say)
{
    private readonly SweepCounter _sweeps = new();
    private readonly SweepScale _scale = new(inputName, settings, say);

    // Levels wait here for the floor too, and then only each channel's newest.
    private readonly LevelBatch _batch = new();
    private SweepChanneliser? _channeliser;
    private ScanAverager? _averager;
    private Welcome? _network;
    private (long ClockMs, long AheadMs) _lastRowAt;

    public required string NetworkName { get; init; }

    /// <summary>Whether to report a sweep at a time, instead of each channel as soon as its bins are in.</summary>
    public bool IsBatched { get; init; }

    private long LastRowAtMs => _lastRowAt.ClockMs + _lastRowAt.AheadMs;

    /// <summary>The reports that this row completes.</summary>
    /// <param name="row">The next one.</param>
    /// <param name="network">As it is now, since its channels can change while the feed levels.</param>
    /// <param name="clockMs">The time.</param>
    /// <param name="aheadMs">How far the recording has run ahead of that.</param>
    /// <exception cref="BadInputException">The sweep cannot be used for this network.</exception>
    public List<Energy> Add(SweepRow row, Welcome network, long clockMs, long aheadMs)
    {
        SweepChanneliser channeliser = Follow(network);
        row = settings.Cleaned(row);
        List<ChannelLevel> levels = channeliser.Add(row);
        List<Energy> reports = _sweeps.Add(row) ? EndSweep(channeliser) : [];
        _lastRowAt = (clockMs, aheadMs);
        _scale.Learn(row);
        Gather(_averager?.Add(levels, LastRowAtMs) ?? levels, reports);
        return reports;
    }

    /// <summary>The reports that are left at the end of the input.</summary>
    /// <exception cref="BadInputException">The sweep cannot be used for this network, or was too short.</exception>
    public List<Energy> Finish()
    {
        if (_channeliser is null)
        {
            return [];
        }

        List<ChannelLevel> levels = _channeliser.FinishSweep();
        List<Energy> reports = EndSweep(_channeliser);
        _scale.EndInput();
        Gather([.. _averager?.Add(levels, LastRowAtMs) ?? levels, .. _averager?.Rest() ?? []], reports);
        return [.. reports, .. ToReports(_batch.Take())];
    }

    private static string Megahertz(double lowHz, double highHz) =>
        $"{lowHz / 1e6:0.######} to {highHz / 1e6:0.######} MHz";

    private SweepChanneliser Follow(Welcome network)
    {
        if (_channeliser is not null && ReferenceEquals(network, _network))
        {
            return _channeliser;
        }

        BandPlan plan = network.Spectrum.ToBandPlan();
        if (_channeliser?.Plan != plan || network.Shared != _network?.Shared)
        {
            _channeliser = new SweepChanneliser(plan, settings.OffsetDb ?? 0);
            _averager = network.Shared ? new ScanAverager() : null;
            _batch.Take();
        }

        _network = network;
        _scale.Follow(network, station);
        return _channeliser;
    }

    private List<Energy> EndSweep(SweepChanneliser channeliser)
    {
        if (channeliser is { FinishedSweeps: > 0, CoversAChannel: false, Plan: var plan })
        {
            ListedChannel[] channels = [.. plan.Numbers.Select(plan.Channel).OrderBy(each => each.LowHz)];
            throw new BadInputException(
                $"{inputName}: the sweep spans {Megahertz(_sweeps.LowHz, _sweeps.HighHz)}, and covers none of "
                + $"{NetworkName}'s channels in {Megahertz(channels[0].LowHz, channels[^1].HighHz)}. Sweep those, "
                + $"{(settings.TrimShare > 0 ? "trim less, " : "")}{(settings.Mask.IsEmpty ? "" : "mask less, ")}"
                + "or change the network's spectrum.");
        }

        if (channeliser.FinishedSweeps == 1)
        {
            WarnOfGaps(channeliser);
        }

        _scale.EndSweep(_sweeps.HighHz - _sweeps.LowHz, LastRowAtMs);
        return _scale.IsKnown ? ToReports(_batch.Take()) : [];
    }

    private void WarnOfGaps(SweepChanneliser channeliser)
    {
        foreach (double hz in settings.Mask.Outside(_sweeps.LowHz, _sweeps.HighHz))
        {
            say($"Warning: the mask at {hz / 1e6:0.######} MHz lies outside the sweep.");
        }

        if (channeliser.PartlyMeasured is [int first, ..] channels)
        {
            string others = channels.Count > 1 ? $" and {channels.Count - 1} more" : "";
            say($"Warning: too little of channel {first}{others} is measured for a verdict. "
                + "Sweep a little wider, or with narrower bins.");
        }
    }

    private void Gather(List<ChannelLevel> levels, List<Energy> reports)
    {
        List<ChannelLevel> ready = IsBatched || !_scale.IsKnown ? _batch.Add(levels) : levels;
        if (_scale.IsKnown && ready.Count > 0)
        {
            reports.AddRange(ToReports(ready));
        }
    }

    // A report holds a run of adjacent channels.
    private List<Energy> ToReports(List<ChannelLevel> levels)
    {
        List<Energy> reports = [];
        foreach ((int channel, float levelDb) in levels)
        {
            if (reports is not [.., var last] || last.FirstChannel + last.Dbm.Count != channel)
            {
                reports.Add(new Energy { FirstChannel = (uint)channel, AheadMs = (ulong)_lastRowAt.AheadMs });
                _scale.Mark(reports[^1]);
            }

            reports[^1].Dbm.Add(levelDb);
        }

        return reports;
    }
}
