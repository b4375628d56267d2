using IoTRan.Radio;
using IoTRan.Spectrum.Permits;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Grains.Stations;

/// <summary>The stream of one agent, as a station sees it.</summary>
public interface IRadioObserver : IGrainObserver
{
    /// <summary>A lost decision is sent again, since it is not confirmed.</summary>
    Task Deliver(RadioUpdates updates);
}

/// <summary>One agent's reports for one station, in order. An external allocator or a sensor has no radio.</summary>
public sealed record ReportBatch(string AgentId, bool WantsVerdicts, RadioReport[] Reports, bool HasNoRadio = false)
{
    /// <summary>Null if none of the reports adds up.</summary>
    public TallyMark? Tally { get; init; }

    /// <summary>The agent has lately told of the station's devices, in reports that go to other grains.</summary>
    public bool TellsOfDevices { get; init; }
}

/// <summary>What became of a batch.</summary>
/// <param name="IsReplaced">A newer agent speaks for the station, so the measurements and demands were not used.</param>
/// <param name="IsSettled">The station has nothing outstanding, with this batch taken in.</param>
public sealed record ReportReceipt(bool IsReplaced, bool IsSettled);

/// <summary>News for one agent, oldest first.</summary>
public sealed record RadioUpdates(params RadioUpdate[] All);

/// <summary>News for one agent about one station. What has not changed is null.</summary>
public sealed record RadioUpdate(
    string StationId, BandPlan Plan, Decision? Decision, SensingOrder? SensingOrder, VerdictUpdate? Verdicts);
