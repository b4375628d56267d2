namespace IoTRan.Radio;

/// <summary>A clock's two times, as the whole numbers that the protocols take.</summary>
public static class ClockReadings
{
    extension(TimeProvider time)
    {
        /// <summary>Permits run on it. Setting the date does not move it, and it need not agree with any other.</summary>
        public long MonotonicMs
        {
            get
            {
                // In whole numbers: GetElapsedTime rounds a large timestamp, and would lose a millisecond now and then.
                (long seconds, long rest) = Math.DivRem(time.GetTimestamp(), time.TimestampFrequency);
                return (seconds * 1000) + (rest * 1000 / time.TimestampFrequency);
            }
        }

        /// <summary>Stations share it for time slots. Permits never use it.</summary>
        public long UnixUs => (time.GetUtcNow() - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

        public long UnixMs => time.GetUtcNow().ToUnixTimeMilliseconds();
    }
}
