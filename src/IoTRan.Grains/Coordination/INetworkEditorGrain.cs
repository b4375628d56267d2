using IoTRan.Api.V1;
using IoTRan.Control.Networks;

namespace IoTRan.Grains.Coordination;

/// <summary>A network's coordinator, as operators change the network through it.</summary>
public interface INetworkEditorGrain : IGrainWithStringKey
{
    /// <summary>The network as last applied, or null if there is none.</summary>
    Task<NetworkSpec?> ReadSpec();

    /// <summary>
    /// Returns once the network is stored. It comes into force when the stations are ready. False if somebody else
    /// changed the network first, so that nothing was done.
    /// </summary>
    Task<bool> TryApply(NetworkSpec spec, ChangeNote? note = null);

    /// <summary>False if there is no such network.</summary>
    Task<bool> Delete(ChangeNote? note = null);

    /// <summary>
    /// Such a network can be applied or deleted. Calls that need its record throw <see cref="InvalidDataException"/>.
    /// </summary>
    Task<bool> IsDamaged();

    /// <summary>The changes before that place, or the latest. Null if there has never been such a network.</summary>
    Task<ListAuditTrailResponse?> ReadAudit(long? before = null);
}
