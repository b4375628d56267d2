using IoTRan.Adapters.Hosting;
using IoTRan.Adapters.Mqtt;
using IoTRan.Adapters.OpenThread;
using IoTRan.Radio;

namespace IoTRan.Tests.Adapters;

public sealed class DatasetTests
{
    private static readonly string Active = MockBorderRouter.DatasetOf("home", 15);

    [Fact]
    public void APendingDataset_DiffersOnlyInItsChannelAndTimes()
    {
        string pending =
            Dataset.Parse(Active).PendingFor(20, TimeSpan.FromMinutes(5), DateTimeOffset.FromUnixTimeSeconds(256));

        string changed = Active.Replace("0E080000000000070000000300000F", "0E0800000000000800000003000014");
        Assert.Equal($"{changed}330800000000010000003404000493E0", pending);
    }

    [Theory]
    [InlineData($"0510{MockBorderRouter.NetworkKey}", "", "is not whole")]
    [InlineData("001FFFE0", "001FF7E0", "channel 20 is not in the Thread network's channel mask")]
    public void ADatasetThatCannotTakeTheMove_GivesNone(string part, string replacement, string reason)
    {
        var active = Dataset.Parse(Active.Replace(part, replacement));

        Assert.Contains(
            reason, Assert.Throws<MoveFailedException>(() => active.PendingFor(20, default, default)).Message);
    }

    [Fact]
    public void ADamagedDataset_IsRefused_AndNotQuoted() => Assert.All(
        [Active[..^2], Active[..^1], $$"""{"networkKey": "{{MockBorderRouter.NetworkKey}}"}"""],
        hex => Assert.Equal(
            "the border router's dataset names no channel from 11 to 26",
            Assert.Throws<NotReadyException>(() => Dataset.Parse(hex)).Message));

    [Fact]
    public void AScan_DoesNotHoldANetworksOwnFramesAgainstItsChannel()
    {
        var scan = new EnergyScan();
        foreach (double dbm in (double[])[-40, -95])
        {
            scan.Add(11, dbm);
            scan.Add(12, dbm);
        }

        IEnumerable<float> means = scan.ToEnergy(ownChannel: 11).Dbm.Take(3).Select(level => MathF.Round(level));
        Assert.Equal([-95, -43, float.NegativeInfinity], means);
    }

    // These only read the addresses.
    [Fact]
    public void NoSecret_CrossesTheNetworkInTheClear_UnlessItIsTrusted()
    {
        Assert.Throws<BadInputException>(() => BorderRouterAddress.Parse("http://router.example:8081", false));
        Assert.Throws<BadInputException>(() => BrokerAddress.Parse("mqtt://broker.example", "ada", "secret", false));

        Assert.Equal("hall", BorderRouterAddress.Parse("hall=http://router.example:8081", true).Station);
        Assert.Equal(
            "mqtt://broker.example:1883", $"{BrokerAddress.Parse("mqtt://a:b@broker.example", null, null, true)}");
        Assert.Equal(
            "mqtts://broker.example:8883", $"{BrokerAddress.Parse("mqtts://broker.example", "a", "b", false)}");
    }
}
