namespace IoTRan.Uplink.Model;

/// <summary>The network's log utility (F), as a function of the classes' latencies from end to end.</summary>
public sealed class Objective(Traffic traffic, double[] totalsPerS)
{
    public Traffic Traffic => traffic;

    /// <summary>Each class's arrivals in the whole network.</summary>
    public double[] TotalsPerS => totalsPerS;

    /// <summary>The classes that have traffic. The others count for nothing, and go last in every order.</summary>
    public int[] Active { get; } = [.. Enumerable.Range(0, traffic.Count).Where(each => totalsPerS[each] > 0)];

    public double LogUtility(double[] latenciesS) => Active.Sum(each => traffic.Classes[each].LogUtility(latenciesS[each]));

    public double[] Prices(double[] latenciesS) =>
        [.. traffic.Classes.Select((each, index) => totalsPerS[index] > 0 ? each.Price(latenciesS[index]) : 0)];

    /// <summary>Divides by each class's total. That turns a node's backlogs into what it adds to the latencies.</summary>
    public double[] PerPacket(double[] sums) =>
        [.. sums.Select((sum, each) => totalsPerS[each] > 0 ? sum / totalsPerS[each] : 0)];

    /// <summary>An order of the active classes, with the idle ones after them.</summary>
    public int[] Completed(IEnumerable<int> order) => [.. order, .. traffic.ByUrgency().Where(each => totalsPerS[each] <= 0)];
}
