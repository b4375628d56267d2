using IoTRan.Uplink.Model;

namespace IoTRan.Uplink.Subcarriers;

internal static class SpareAllocation
{
    /// <summary>
    /// From the fewest that keep every queue finite, gives each spare subcarrier to the aggregator whose score it raises most, or
    /// on a tie to the first listed. Only the winner is asked again.
    /// </summary>
    /// <param name="problem">A feasible one.</param>
    /// <param name="scoreAsync">Of an aggregator with so many subcarriers.</param>
    public static async Task<int[]> GreedilyAsync(UplinkProblem problem, Func<int, int, Task<double>> scoreAsync)
    {
        int[] counts = problem.LeastCounts();
        int spare = problem.SpareSubcarriers();
        int[] bidders = spare == 0 ? [] : problem.Bidders();
        double[] scores = await Task.WhenAll(bidders.Select(index => scoreAsync(index, counts[index])));
        double[] nextScores = await Task.WhenAll(bidders.Select(index => scoreAsync(index, counts[index] + 1)));
        var bids = new PriorityQueue<int, (double Loss, int Bidder)>(
            bidders.Select((_, bidder) => (bidder, (scores[bidder] - nextScores[bidder], bidder))));
        for (; spare > 0; spare--)
        {
            int winner = bids.Dequeue();
            counts[bidders[winner]]++;
            if (spare > 1)
            {
                scores[winner] = nextScores[winner];
                nextScores[winner] = await scoreAsync(bidders[winner], counts[bidders[winner]] + 1);
                bids.Enqueue(winner, (scores[winner] - nextScores[winner], winner));
            }
        }

        return counts;
    }
}
