namespace IoTRan.WebConsole.Demo;

/// <summary>What an operator can do to the demo. Each is also the body of its route.</summary>
public abstract record DemoChange
{
    /// <summary>What to tell the user afterwards.</summary>
    public abstract string Outcome();

    public sealed record Incumbent(double X = double.NaN, double Y = double.NaN, int Channel = 0) : DemoChange
    {
        public override string Outcome() => $"Added an incumbent on channel {Channel}.";
    }

    public sealed record Silence(string? Station, bool Silent = true) : DemoChange
    {
        public override string Outcome() =>
            Silent ? $"Silenced {Station}. Its levels now go stale." : $"{Station} is back.";
    }

    public sealed record Undo : DemoChange
    {
        public override string Outcome() => "The world is as it was.";
    }

    public sealed record Kill(string? Silo) : DemoChange
    {
        public override string Outcome() => $"{Silo} is killed. The demo starts it again in a few seconds.";
    }
}
