using IoTRan.Access.Live;

namespace IoTRan.Control.Access;

/// <summary>A station's last accepted preamble plan. The estimate behind it is not stored, but learned again.</summary>
public sealed record StoredAccess(int StationNumber, PreambleTable Table, PlanStage Stage)
{
    public static StoredAccess Blank(int stationNumber) =>
        new(stationNumber, PreambleTable.Empty(PreambleTable.ChannelsUntilGranted), PlanStage.Provisional);
}
