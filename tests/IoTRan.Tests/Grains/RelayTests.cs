using System.Text.Json;
using System.Threading.Channels;
using IoTRan.Grains.Hosting;
using IoTRan.Grains.Relay;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Sensing;
using IoTRan.Spectrum.Stations;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Grains;

public sealed class RelayTests
{
    private static readonly StationKey A = new("lab", "a/1");
    private static readonly StationKey B = new("lab", "b");

    [Fact]
    public async Task WhatGathersDuringACall_GoesInTheNext_EvenIfThatOneFails_AndHoldsUpNoOtherDestination()
    {
        var batches = Channel.CreateUnbounded<string>();
        var slowCall = new TaskCompletionSource();
        Task CallAsync(string destination, List<int> batch)
        {
            batches.Writer.TryWrite(string.Join(", ", batch));
            return destination == "slow" ? slowCall.Task : Task.CompletedTask;
        }

        Task<string> NextAsync() => batches.Reader.ReadAsync().AsTask().WaitAsync(Patience.Limit);
        var batcher = new CallBatcher<string, int>(CallAsync, mostWaiting: 3);
        batcher.TryAdd("slow", 1);
        Assert.Equal("1", await NextAsync());

        Assert.Equal([true, true, true, false], Enumerable.Range(2, 4).Select(item => batcher.TryAdd("slow", item)));
        batcher.TryAdd("quick", 9);
        Assert.Equal("9", await NextAsync());
        Assert.Equal(3, batcher.Waiting);

        slowCall.SetException(new TimeoutException());
        Assert.Equal("2, 3, 4", await NextAsync());
    }

    [Fact]
    public void AParcel_HasOnlyEachSendersNewestStateForAStation()
    {
        static NeighbourMessage WithState(int from, int seq) =>
            Bare(from) with { Allocation = new StampedState(new Stamp(1, seq), new ReuseState(ChannelSet.Of(seq))) };

        Mail[] arrived = Carry(new(A, WithState(1, 1)), new(B, WithState(1, 2)), new(A, WithState(2, 3)), new(A, WithState(1, 4)));

        Assert.Equal([A, B, A, A], arrived.Select(mail => mail.To));
        Assert.Equal([null, 2, 3, 4], arrived.Select(mail => (mail.Message.Allocation?.State as ReuseState)?.Held.Single()));
    }

    [Fact]
    public void WeightsForSeveralStations_TravelOnce_AndArriveBitForBit()
    {
        float[] weights = [0.1f, float.NaN, float.Epsilon, -3e30f, 1f / 3];
        var news = new DiffusionWeights(7, weights, [], new MeasuredLevels([2, 2700], [1e-9f, 2]));
        NeighbourMessage message = Bare(1) with { Sensing = [news] };

        Mail[] arrived = Carry(new(A, message), new(B, message));

        var read = (DiffusionWeights)arrived[0].Message.Sensing.Single();
        Assert.Same(read, arrived[1].Message.Sensing.Single());
        Assert.Equal(weights, read.Weights);
        Assert.Equal([2, 2700], read.Levels.Channels);
    }

    [Fact]
    public void EveryFieldOfALadderStatus_Arrives()
    {
        var own = new LadderStatus(7, new Stamp(3, 1L << 40), ChannelSet.Of([1, 2700]), ChannelSet.Of(64), [9, 4], Rivals: 12)
        {
            IsClaiming = true,
        };
        var idle = new LadderStatus(8, default, ChannelSet.Empty, ChannelSet.Empty, Bids: [], Rivals: 0);
        var state = new StampedState(own.Stamp, new LadderState(own, [idle, own]));

        var arrived = (LadderState)Carry(new Mail(A, Bare(7) with { Allocation = state })).Single().Message.Allocation!.State;

        Assert.All(new[] { own, idle, own }.Zip([arrived.Own, .. arrived.Relayed]), pair =>
        {
            Assert.Equal(pair.First.Bids, pair.Second.Bids);
            Assert.Equal(pair.First, pair.Second with { Bids = pair.First.Bids });
        });
        Assert.Equal(2, arrived.Relayed.Length);
    }

    private static NeighbourMessage Bare(int from) => new(from, Sensing: [], Allocation: null, Request: null, Grant: null);

    private static Mail[] Carry(params Mail[] mail) =>
        [.. JsonSerializer.Deserialize<Parcel>(JsonSerializer.Serialize(Parcel.Of(mail), WireJson.Options), WireJson.Options)!.Unpack()];
}
