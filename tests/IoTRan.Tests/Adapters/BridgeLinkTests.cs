using System.Text;
using IoTRan.Adapters.Mqtt;
using IoTRan.Adapters.Zigbee;

namespace IoTRan.Tests.Adapters;

public sealed class BridgeLinkTests
{
    // It is never run, so it connects to nothing.
    private readonly BridgeLink _link =
        new(new BrokerConnection(BrokerAddress.Parse("mqtt://localhost", null, null, false), [], _ => { }), "");

    [Theory]
    [InlineData("2.14.1", "ZStack3x0", true)]
    [InlineData("2.0.0-dev", "EmberZNet", true)]
    [InlineData("2.14.1", "EZSP v13", false)]
    [InlineData("2.14.1", "zboss", false)]
    [InlineData("1.30.0", "ZStack3x0", false)]
    public void OnlyABridgeThatKeepsItsDevices_MayBeMoved(string version, string coordinator, bool canMove)
    {
        _link.Take("info", Info(version, coordinator));

        Assert.Equal((15, canMove), (_link.Info!.Channel, _link.Info.CanMove));
    }

    [Fact]
    public void InfoThatIsRetained_OrFromBeforeARestart_IsNotBelieved()
    {
        _link.Take("info", Info() with { IsRetained = true });
        Assert.Null(_link.Info);

        _link.Take("info", Info());
        _link.Take("state", new BrokerMessage("", """{"state": "online"}"""u8.ToArray()));
        Assert.Null(_link.Info);
    }

    private static BrokerMessage Info(string version = "", string coordinator = "") => new("", Encoding.UTF8.GetBytes(
        $$"""{"version": "{{version}}", "coordinator": {"type": "{{coordinator}}"}, "network": {"channel": 15} }"""));
}
