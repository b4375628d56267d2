using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Tests.Cli;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Formats;

public sealed class HeightTests
{
    [Theory]
    [InlineData("id,x,y,z\na,0,0,0\nb,40,0,30", 50)]
    [InlineData("id,x,y,floor\na,0,0,-2\nb,40,0,8", 50)]
    [InlineData("id,x,y,floor,Height (ft)\na,0,0,1,0\nb,0,0,2,100", 30.48)]
    [InlineData("id,lat,lon,z\na,47,8,400\nb,47,8,450", 50)]
    [InlineData("id,x,y,z\na,0,0,\nb,40,0,450", 40)]
    public void Distance_CountsHeightsWhereBothSitesHaveOne(string list, double distanceM)
    {
        var network = new Network();
        network.AddSites(Inputs.Of(list), demand: null);
        IReadOnlyList<Site> sites = SiteListReader.ParseStations(Inputs.Of(list)).Rows;

        Assert.Equal(distanceM, sites[0].ToPosition().DistanceM(sites[1].ToPosition()), precision: 6);
        Assert.Equal(sites, network.Stations.Select(station => station.ToSpec().Site));
    }

    [Fact]
    public void FloorThatIsNoNumber_IsRefusedUntilItsColumnIsLeftOut()
    {
        const string List = "id,x,y,floor\na,0,0,roof";
        var without = new ReadOptions { Columns = [("other", "floor")] };

        var refusal = Assert.Throws<BadInputException>(() => SiteListReader.Parse(Inputs.Of(List)));

        Assert.Contains("--column other=\"floor\"", refusal.Message);
        Assert.Equal([new Site("a", 0, 0)], SiteListReader.Parse(Inputs.Of(List, without)).Rows);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(20, 2)]
    public async Task PlanChannels_ReusesAChannelFarEnoughUp(int floor, int grants)
    {
        using var folder = new ScratchFolder();

        CommandRun run = await CommandRun.OfAsync(
            "plan", "channels", "--stations", folder.Write("s.csv", $"id,x,y,floor\na,0,0,0\nb,0,0,{floor}"),
            "--rewards", folder.Write("r.csv", "station,channel,reward\na,0,1\nb,0,1"), "--radius-m", "30", "--json");

        Assert.Equal(grants, (int)run.Json["grants"]!);
    }

    [Fact]
    public async Task PlanSlots_ScoresAGapInHeightAsOneAcross()
    {
        using var folder = new ScratchFolder();
        string gains = folder.Write("g.csv", "device,station,gain_db\nd,a,-80\ne,b,-80");
        async Task<double> ErrorAsync(string other)
        {
            string positions = folder.Write(
                "p.csv", $"kind,id,x,y,z\nstation,a,0,0,0\ndevice,d,0,5,0\nstation,b,{other}\ndevice,e,{other}");
            return (double)(await CommandRun.OfAsync("plan", "slots", gains, "--positions", positions, "--json"))
                .Json["mean_error"]!;
        }

        double above = await ErrorAsync("0,0,300");

        Assert.Equal(await ErrorAsync("300,0,0"), above);
        Assert.True(above < await ErrorAsync("0,0,0"));
    }
}
