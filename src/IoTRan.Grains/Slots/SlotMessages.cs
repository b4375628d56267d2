using IoTRan.Control.Slots;
using IoTRan.Radio.Propagation;
using IoTRan.Slots.Online;

namespace IoTRan.Grains.Slots;

/// <summary>All the devices that one station hears, with the gain of each, and when the silo was told.</summary>
internal sealed record HeardList(string Station, string[] Devices, double[] GainsDb, long AtUnixMs)
{
    /// <summary>It is sent again because the coordinator has restarted, so another stream may have a newer one.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>The station has gone silent since, so its devices go to others that hear them.</summary>
    public bool IsSilent { get; init; }

    /// <summary>By device, with null for a gain that is exact. Empty if all are.</summary>
    public LinkStatistics?[] Statistics { get; init; } = [];

    public IEnumerable<(string Device, string Station, double GainDb, LinkStatistics? Statistics)> Rows() =>
        Devices.Select((device, index) => (device, Station, GainsDb[index], Statistics.ElementAtOrDefault(index)));

    public bool HearsTheSameAs(HeardList other) => GainsDb.AsSpan().SequenceEqual(other.GainsDb)
        && Devices.SequenceEqual(other.Devices)
        && Statistics.SequenceEqual(other.Statistics);
}

/// <param name="Revision">Changes whenever the rest may have.</param>
/// <param name="Settled">Nothing more will follow from the lists up to this count.</param>
/// <param name="Version">Of the latest schedule.</param>
/// <param name="Clock">When its periods start.</param>
/// <param name="Stations">Its parts for the stations that were last sent another version.</param>
internal sealed record SlotNews(long Revision, ReportCount Settled, long Version, PeriodClock Clock, StationSlots[] Stations);

/// <summary>What an operator sees.</summary>
internal sealed record SlotStatus(
    SlotPlan Plan, SlotMethod Method, bool IsSettled, string? Fault, SlotAdvice? Advice = null)
{
    /// <summary>A network that starts in advise mode has no schedule that could fail.</summary>
    public SlotHealth ToHealth() =>
        new(IsSettled, Advice is { IsSame: false }, Plan.Version > 0 ? Advice?.Failing.Length ?? 0 : 0, Fault);
}

/// <summary>The schedule's part in a network's status, without the plan, which can be large.</summary>
internal sealed record SlotHealth(bool IsSettled, bool IsHeldBack, int FailingDevices, string? Fault);
