using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>The radios behind an agent. Calls never overlap. If one throws, the agent stops and confirms nothing more.</summary>
public interface IRadioListener
{
    /// <summary>Put the change in force before returning: it is then confirmed, and dropped channels go to others.</summary>
    void OnChannels(ChannelChange change);

    /// <summary>The same channels again, perhaps for longer. Only a radio that keeps its own time needs this.</summary>
    void OnRenewal(ChannelChange change)
    {
    }

    /// <summary>The bands to measure, one per round in turn, or all of them in every round.</summary>
    void OnSensing(string station, IReadOnlyList<int> bands, bool allAtOnce);

    /// <summary>The brief comes only in a network with an external allocator.</summary>
    void OnVerdicts(string station, ChannelSet free, ChannelSet busy, AllocatorBrief? brief);

    /// <summary>Radios with no periodic devices can ignore this.</summary>
    void OnSchedule(Schedule schedule)
    {
    }

    /// <summary>Radios with no event-driven devices can ignore this.</summary>
    void OnAccess(AccessUpdate update)
    {
    }

    /// <summary>Put it in force before returning: it is then confirmed, and dropped subcarriers go to others.</summary>
    void OnUplink(UplinkOrders orders)
    {
    }

    /// <summary>The report id is 0 when the report was the agent's own.</summary>
    void OnRefusal(Refusal refusal);

    /// <summary>Something for the user to read.</summary>
    void OnNotice(string notice);

    /// <summary>The notice that the network does not exist. The agent waits for it.</summary>
    void OnNoNetwork(string notice) => OnNotice(notice);
}
