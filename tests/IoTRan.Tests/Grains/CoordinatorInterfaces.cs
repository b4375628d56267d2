using IoTRan.Grains.Coordination;

namespace IoTRan.Tests.Grains;

/// <summary>The other interfaces of the same grain.</summary>
internal static class CoordinatorInterfaces
{
    extension(ICoordinatorGrain coordinator)
    {
        public INetworkEditorGrain Editor => coordinator.AsReference<INetworkEditorGrain>();

        public INetworkStatusGrain Status => coordinator.AsReference<INetworkStatusGrain>();
    }
}
