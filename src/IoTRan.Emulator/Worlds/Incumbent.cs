using IoTRan.Radio;

namespace IoTRan.Emulator.Worlds;

/// <summary>A transmitter that does not cooperate, such as a Wi-Fi hotspot. It covers whole, adjacent bands.</summary>
public sealed record Incumbent(Position Position, int FirstBand, int Bands, double PowerPerChannelDbm)
{
    public static Incumbent Draw(Position position, Scenario scenario, Random random)
    {
        int bands = scenario.IncumbentWidthsInBands[random.Next(scenario.IncumbentWidthsInBands.Count)];
        int firstBand = random.Next(scenario.Plan.Bands - bands + 1);
        double spreadDb = Decibels.FromLinear(bands * scenario.Plan.ChannelsPerBand);
        return new Incumbent(position, firstBand, bands, scenario.IncumbentPowerDbm - spreadDb);
    }
}
