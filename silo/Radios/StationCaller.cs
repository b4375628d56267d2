using IoTRan.Api.V1;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Silo.Radios;

/// <summary>One stream's calls to one station's grain, made one at a time.</summary>
internal sealed partial class StationCaller(
    Func<ReportBatch, Task<ReportReceipt>> report, Hello hello, string storeId, TimeProvider time, ILogger logger)
{
    private TallyMark _tally = new(Guid.NewGuid(), Before: 0);
    private bool _isKnownThere;
    private ChannelSet? _want;
    private volatile ReportPace? _devicePace;

    /// <summary>The stream has sent a list or some activity of the station's.</summary>
    public void NoteDevices()
    {
        long nowMs = time.MonotonicMs;
        _devicePace = _devicePace?.After(nowMs) ?? new ReportPace(nowMs, nowMs);
    }

    /// <summary>Null if the call failed, and is worth trying again.</summary>
    /// <param name="reports">Oldest first.</param>
    /// <param name="settings">The network's, or null if it is gone.</param>
    /// <param name="need">How many channels the station's devices need, if it has any.</param>
    public async Task<ReportReceipt?> TrySendAsync(IReadOnlyList<Report> reports, StationSettings? settings, int? need)
    {
        RadioReport[] batch =
            [.. reports.SelectMany(each => RadioTranslation.ToRadioReports(each, settings, hello.AgentId, storeId))];

        // A station may have restarted unseen, and forgotten what is wanted or needed, so every call repeats that.
        _want = Array.FindLast(batch, each => each.Want is not null)?.Want ?? _want;
        batch[^1] = _want is null && need is null ? batch[^1] : batch[^1] with { Want = _want, Need = need };
        batch[0] = _isKnownThere ? batch[0] : batch[0] with { IsNewStream = true };
        int addingUp = batch.Count(TallyMark.AddsUp);
        var call = new ReportBatch(hello.AgentId, hello.WantVerdicts, batch, hello.HasNoRadio())
        {
            Tally = addingUp > 0 ? _tally : null,
            TellsOfDevices = _devicePace?.IsOverdue(time.MonotonicMs) == false,
        };
        ReportReceipt? receipt = await TryCallAsync(call, reports[0].Station);
        if (receipt is not null && addingUp > 0)
        {
            _tally = _tally with { Before = _tally.Before + addingUp };
        }

        return receipt;
    }

    private async Task<ReportReceipt?> TryCallAsync(ReportBatch batch, string stationId)
    {
        try
        {
            ReportReceipt receipt = await report(batch);
            _isKnownThere = true;
            return receipt;
        }
        catch (Exception failure) when (failure.IsWorthRetrying())
        {
            _isKnownThere = false;
            return null;
        }
        catch (Exception failure)
        {
            // The same reports would fail again, and the ones behind them must still get through.
            LogReportsLost(logger, failure, hello.Network, stationId);
            _isKnownThere = false;
            return new ReportReceipt(IsReplaced: false, IsSettled: false);
        }
    }

    [LoggerMessage(LogLevel.Error, "Station {Station} of {Network} failed on its reports, which are lost.")]
    private static partial void LogReportsLost(ILogger logger, Exception failure, string network, string station);
}
