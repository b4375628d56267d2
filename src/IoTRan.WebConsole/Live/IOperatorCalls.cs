using System.Security.Claims;
using Grpc.Core;

namespace IoTRan.WebConsole.Live;

/// <summary>The console's only way to the networks: the operators' service, as any other client has it.</summary>
public interface IOperatorCalls
{
    /// <summary>Calls that the user's token is not good for are refused.</summary>
    CallInvoker As(ClaimsPrincipal user);

    bool MayChange(ClaimsPrincipal user);
}
