using IoTRan.Spectrum.Controls;
using IoTRan.Spectrum.Stations;
using Orleans.Concurrency;

namespace IoTRan.Grains.Stations;

/// <summary>One base station. It talks to its radio's agent and to its neighbours, and is set up by the coordinator.</summary>
public interface IStationGrain : IGrainWithStringKey
{
    [ResponseTimeout("00:00:05")]
    Task Configure(StationSetup setup);

    /// <summary>Ends the activation, if it is the station with this number.</summary>
    [ResponseTimeout("00:00:05")]
    Task Retire(int number);

    /// <summary>Hands its permits over and starts again on that silo, unless it is there already or cannot yet.</summary>
    [ResponseTimeout("00:00:05")]
    Task<bool> TryMoveTo(SiloAddress destination);

    [ResponseTimeout("00:00:05")]
    Task<ReportReceipt> Report(ReportBatch batch, IRadioObserver radio);

    /// <summary>The silo that it runs on. Null if the network has no such station.</summary>
    [ResponseTimeout("00:00:01")]
    Task<SiloAddress?> Locate();

    /// <summary>Something urgent is in its inbox. If this call is lost, the station's next step finds it all the same.</summary>
    [OneWay]
    Task Wake();

    /// <summary>Null if the network has no such station.</summary>
    Task<StationView?> Describe();

    /// <summary>Null unless the station's own radio has measured the channel lately.</summary>
    Task<double?> ReadLevelDbm(int channel);

    /// <summary>Null if the network has no such station, or the station no such channel yet.</summary>
    Task<ChannelAccount?> Explain(int channel);

    /// <summary>Null if the network has no such station. The channel is the one whose weights are wanted.</summary>
    Task<Api.V1.GetStationResponse?> Inspect(int channel);

    /// <summary>What the Orleans dashboard shows under Grain Details.</summary>
    Task<StationDetails?> GetState();
}
