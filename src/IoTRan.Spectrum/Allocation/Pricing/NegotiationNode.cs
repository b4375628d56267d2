using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using IoTRan.Radio;

namespace IoTRan.Spectrum.Allocation;

/// <summary>
/// Negotiated allocation: consensus ADMM on each station's share of each channel, pushed towards all or nothing. A station asks
/// for a share, and every neighbourhood that it belongs to answers with a cut (see <see cref="NeighbourhoodConstraint"/>).
/// The rounds carry rewards, then penalties, then shares and cuts in turn.
/// </summary>
internal sealed class NegotiationNode : IPricingNode
{
    private readonly int _channels;
    private readonly NegotiationTuning _tuning;
    private readonly int? _demand;
    private readonly NeighbourhoodConstraint _constraint;
    private readonly float[] _largestRewards;
    private readonly float[] _totalPenalties;

    // By neighbourhood, this station's own first. It mirrors each constraint's debts, so that one message serves all neighbours.
    private readonly float[][] _penalties;
    private readonly float[][] _debts;
    private float[] _ownCuts;
    private float[] _shares;

    public NegotiationNode(int station, float[] rewards, int neighbours, NegotiationTuning tuning, int? demand = null)
    {
        (_channels, _tuning) = (rewards.Length, tuning);
        _demand = demand < rewards.Length ? demand : null;
        float Raised(float reward, int channel) =>
            reward * (1 + (tuning.TieBreakShare * ((float)Seeds.Mix(station, channel) / ulong.MaxValue)));

        Opening = PaddedVectors.Padded([.. rewards.Select(Raised)]);
        float[] zeros = new float[Opening.Length];
        _constraint = new NeighbourhoodConstraint(neighbours + 1, Opening.Length);
        _largestRewards = [.. Opening];
        _totalPenalties = new float[Opening.Length];
        _penalties = [.. Enumerable.Repeat(zeros, neighbours + 1)];
        _debts = Array.ConvertAll(_penalties, _ => new float[Opening.Length]);
        _ownCuts = _shares = zeros;
        SetPenalties(heard: []);
    }

    public int Rounds => 2 * _tuning.Iterations;

    public float[] Opening { get; }

    public float[] Answer(int round, float[][] heard)
    {
        switch (round)
        {
            case 0:
                Array.ForEach(heard, theirs => TensorPrimitives.Max<float>(_largestRewards, theirs, _largestRewards));
                SetPenalties(heard: []);
                return _penalties[0];
            case 1:
                SetPenalties(heard);
                return _shares = Ask(iteration: 1, new float[Opening.Length]);
            default:
                return round % 2 == 0 ? _ownCuts = _constraint.Cut(_shares, heard) : _shares = Ask((round + 1) / 2, Pulls(heard));
        }
    }

    public float[] Priorities() => Priority.Of(_channels, _shares, Opening, _largestRewards);

    // Each neighbourhood scales its penalty to its own rewards, channel by channel. That is what makes the method scale-free.
    private void SetPenalties(float[][] heard)
    {
        _penalties[0] = new float[Opening.Length];
        TensorPrimitives.Multiply<float>(_largestRewards, _tuning.PenaltyShare, _penalties[0]);
        heard.CopyTo(_penalties, 1);

        // Never 0, since it is divided by even where nobody can use the channel.
        Array.Fill(_totalPenalties, 1e-37f);
        Array.ForEach(_penalties, penalties => TensorPrimitives.Add<float>(_totalPenalties, penalties, _totalPenalties));
    }

    /// <summary>The share that each neighbourhood would have this station ask for, weighted by penalty and summed.</summary>
    private float[] Pulls(float[][] heardCuts)
    {
        var sums = new float[Opening.Length];
        Span<Vector256<float>> pulls = PaddedVectors.Of(sums);
        Span<Vector256<float>> shares = PaddedVectors.Of(_shares);
        for (int index = 0; index < _debts.Length; index++)
        {
            Span<Vector256<float>> cuts = PaddedVectors.Of(index == 0 ? _ownCuts : heardCuts[index - 1]);
            Span<Vector256<float>> debts = PaddedVectors.Of(_debts[index]);
            Span<Vector256<float>> penalties = PaddedVectors.Of(_penalties[index]);
            for (int at = 0; at < pulls.Length; at++)
            {
                Vector256<float> claim = shares[at] + debts[at];
                debts[at] = Vector256.MinNative(claim, cuts[at]);
                Vector256<float> allowed = claim - debts[at];
                pulls[at] += penalties[at] * (allowed - debts[at]);
            }
        }

        return sums;
    }

    private float[] Ask(int iteration, float[] pulls)
    {
        float push = _tuning.PushAt(iteration);
        Span<Vector256<float>> vectors = PaddedVectors.Of(pulls);
        for (int at = 0; at < vectors.Length; at++)
        {
            Vector256<float> reward = PaddedVectors.Of(Opening)[at];
            Vector256<float> pushed = reward * (Vector256<float>.One + (push * PaddedVectors.Of(_shares)[at]));
            vectors[at] = (vectors[at] + pushed) & Vector256.GreaterThan(reward, Vector256<float>.Zero);
        }

        return ShareBudget.Spend(pulls, _totalPenalties, _demand);
    }
}
