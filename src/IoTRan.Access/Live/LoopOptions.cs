namespace IoTRan.Access.Live;

public enum LiveMethod
{
    /// <summary>Annealing once, and from then on descent with a price on moving devices. Barring takes 3GPP's levels.</summary>
    Anneal,
    PairwiseBcd,
    ExactBcd,
}

/// <summary>How a station learns and replans.</summary>
public sealed record LoopOptions
{
    public LiveMethod Method { get; init; }

    public int EpochSlots { get; init; } = 1000;

    public double HalfLifeEpochs { get; init; } = 4;

    /// <summary>What moving a device must gain, as a share of W per device.</summary>
    public double MovePrice { get; init; } = 0.2;

    /// <summary>In collisions. An order and its confirmation take about the air and energy of two more tries.</summary>
    public double OrderCost { get; init; } = 2;

    /// <summary>What a move must take off W to repay its order within the half-life.</summary>
    public double OrderPrice() => OrderCost / (EpochSlots * HalfLifeEpochs);

    /// <summary>With 0, the station does not balance its cell with its neighbours'.</summary>
    public double MostCellOffsetDb { get; init; }

    public double BarringFloor { get; init; } = 0.05;

    /// <summary>The share of packets that may collide, from which the station's need for channels follows.</summary>
    public double CollisionTarget { get; init; } = 0.01;

    /// <summary>The most that the radio receives at once. LTE has at most 64 preambles.</summary>
    public int MostChannels { get; init; } = 64;

    /// <summary>One for each channel granted, if that is known.</summary>
    public int? PreamblesOn(int? granted) => granted > MostChannels ? MostChannels : granted;

    /// <summary>What is left of earlier activity's weight after so many more slots.</summary>
    public double Retention(long slots) => Math.Pow(0.5, slots / (EpochSlots * HalfLifeEpochs));
}
