using Google.Protobuf.WellKnownTypes;
using IoTRan.Grains.Coordination;
using IoTRan.Grains.Loops;
using IoTRan.Grains.Placement;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Type = System.Type;

namespace IoTRan.Grains.Hosting;

public static class ControllerHosting
{
    /// <summary>Adds all that the grains need from their silo.</summary>
    public static ISiloBuilder AddController(this ISiloBuilder silo, IControlStore store)
    {
        silo.Services.AddControllerSerializer();
        silo.Services.AddSingleton(store);
        silo.Services.AddSingleton<StationRegistry>();
        silo.Services.AddSingleton<SiloDeaths>().AddSingleton<StationLocations>().AddSingleton<StationRouter>();
        silo.AddGrainService<RelayService>();
        silo.Services.AddHostedService<SiloMaintenance>();
        silo.Services.AddSingleton<NetworkCopies>();
        silo.Services.TryAddSingleton(new LoopClock(TimeProvider.System));
        silo.Services.AddSingleton<TileLocator>();
        silo.Services.AddPlacementDirector<TilePlacement, TileDirector>();
        silo.Services.AddSingleton<TileMover>();
        silo.Services.AddSingleton<StationRebalancer>();
        silo.Services.AddHostedService(services => services.GetRequiredService<StationRebalancer>());
        return silo;
    }

    /// <summary>A client that calls the grains needs this too.</summary>
    public static IServiceCollection AddControllerSerializer(this IServiceCollection services)
    {
        services.AddSingleton<IGeneralizedCopier, SharingCopier>();
        return services.AddSerializer(serializer => serializer.AddJsonSerializer(
            isSerializable: IsMessage,
            isCopyable: _ => false,
            configureOptions: options => options.Configure(json => json.SerializerOptions = GrainJson.Options)));
    }

    private static bool IsMessage(Type type) =>
        type is { IsInterface: false, IsArray: false, Namespace: { } name }
            && (name.StartsWith("IoTRan.", StringComparison.Ordinal) || type == typeof(Any));

    /// <summary>Our messages are never changed once sent, so within a silo they are passed as they are.</summary>
    private sealed class SharingCopier : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
