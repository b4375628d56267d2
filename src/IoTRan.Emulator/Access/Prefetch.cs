using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace IoTRan.Emulator.Access;

/// <summary>
/// A city's devices do not fit the cache, and waiting for memory was half of a slot's time. Asked for together and ahead
/// of use, the waits overlap. It changes no result.
/// </summary>
internal static class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Of<T>(ref readonly T item)
    {
        // The address is only a hint, so it does no harm if the collector moves the item.
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(in item));
        }
    }
}
