using IoTRan.Radio;

namespace IoTRan.Grains;

/// <summary>The clock that permits run on. Setting the date does not move it, and it need not agree with any other.</summary>
internal static class MonotonicClock
{
    public static long NowMs => TimeProvider.System.MonotonicMs;
}
