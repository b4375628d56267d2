using IoTRan.Api.V1;
using IoTRan.Control.Explanations;
using IoTRan.Control.Networks;
using IoTRan.Radio;
using IoTRan.Spectrum.Controls;
using static IoTRan.Tests.Controls.NetworkEditTests;

namespace IoTRan.Tests.Controls;

public sealed class ExplanationTests
{
    [Fact]
    public void AChannelThatARivalHolds_NamesIt_UnlessTheStationCouldNotUseItAnyway()
    {
        ExplainChannelResponse Explain(ChannelCause own) => new ChannelExplanation(SpecOf(""), "a", 1)
            .Of(Account(own), [("b", Account(ChannelCause.Held)), ("gone", null)]);

        Assert.Equal("it is held by the conflicting station \"b\"", Explain(ChannelCause.NotChosen).Reason);
        Assert.Equal("unmeasured", Explain(ChannelCause.Unmeasured).Cause);
        Assert.Equal(["b"], Explain(ChannelCause.Unmeasured).Holders);
    }

    [Theory]
    [InlineData(true, "")]
    [InlineData(false, "its radio has not confirmed it")]
    public void AChannelsPin_IsHonouredOnlyOnceTheRadioConfirms(bool isConfirmed, string reason)
    {
        ChannelAccount held = Account(ChannelCause.Held) with { IsConfirmed = isConfirmed };

        Assert.Equal(reason, PinReasons.ForChannel(new ChannelExplanation(SpecOf(""), "a", 1).Of(held, [])));
    }

    [Theory]
    [InlineData("live", "p", "")]
    [InlineData("frozen", "p", "")]
    [InlineData("frozen", "q", "the mode is frozen")]
    [InlineData("live", "q", "it cannot share the slot with \"p\", pinned there before it")]
    [InlineData("live", "r", "no station has the device within reach")]
    public void ASlotsPin_SaysWhatItWaitsFor(string mode, string device, string reason)
    {
        static Pin PinOf(string device) => new() { Device = device, Slot = 5 };
        NetworkControls controls =
            ControlsTranslation.ToControls(new() { Mode = mode, Pins = { PinOf("p"), PinOf("q"), PinOf("r") } });
        Dictionary<string, uint> slots = new() { ["p"] = 5, ["q"] = 0 };

        Assert.Equal(reason, PinReasons.ForSlot(PinOf(device), controls, slots));
    }

    [Theory]
    [InlineData("e", 1, "")]
    [InlineData("e", 0, "the next plan is on its way")]
    [InlineData("e", 2, "the station has only the preambles 0 to 1")]
    [InlineData("f", 1, "the station has not heard the device")]
    public void APreamblesPin_SaysWhatItWaitsFor(string device, uint preamble, string reason)
    {
        var pin = new Pin { Station = "a", Device = device, Preamble = preamble };
        var plan = new GetAccessPlanResponse { Channels = 2, Devices = { ["e"] = 1 } };

        Assert.Equal(reason, PinReasons.ForPreamble(pin, NetworkControls.None, plan));
    }

    [Fact]
    public void ABlock_WaitsForStationsThatAreUntold_AndForRadiosThatMayBeOnItsChannel()
    {
        var vacancies = new VacancyReasons(SpecOf(""), [new("a", ChannelSet.Of(1)), new("b", Channels: null)]);

        Assert.False(vacancies.AreAllTold);
        Assert.Equal("it has yet to reach station \"b\"", vacancies.WhyWaiting(new Block { Channel = 1 }));
        Assert.StartsWith("the radio of \"a\" may", vacancies.WhyWaiting(new Block { Channel = 1, Station = "a" }));
        Assert.Empty(vacancies.WhyWaiting(new Block { Channel = 2, Station = "a" }));
    }

    private static ChannelAccount Account(ChannelCause cause) =>
        new(cause, LevelDbm: null, AgeMs: null, ThresholdDbm: -62, Held: 0, Demand: 1, IsPinned: false);
}
