namespace IoTRan.Radio.Traffic;

public static class BernoulliTrials
{
    /// <summary>Those of so many that wake, each with the same chance. Drawing the gaps spares a draw for each sleeper.</summary>
    public static IEnumerable<int> Draw(int count, double chance, Random random)
    {
        if (chance <= 0)
        {
            yield break;
        }

        double logAsleep = Math.Log(1 - chance);
        double Gap() => Math.Floor(Math.Log(1 - random.NextDouble()) / logAsleep);

        for (double next = Gap(); next < count; next += 1 + Gap())
        {
            yield return (int)next;
        }
    }
}
