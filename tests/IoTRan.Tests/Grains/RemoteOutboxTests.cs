using System.Threading.Channels;
using IoTRan.Grains.Stations;
using IoTRan.Radio;
using IoTRan.Spectrum.Allocation;
using IoTRan.Spectrum.Stations;

namespace IoTRan.Tests.Grains;

public sealed class RemoteOutboxTests
{
    private readonly Channel<NeighbourMessage[]> _parcels = Channel.CreateUnbounded<NeighbourMessage[]>();
    private readonly TaskCompletionSource _firstCall = new();

    [Fact]
    public async Task WhatGathersDuringACall_GoesInTheNext_WithOnlyTheNewestState()
    {
        var outbox = new RemoteOutbox(Call);
        Array.ForEach([WithState(1), WithState(2), WithState(3), Bare(4)], outbox.Send);

        Assert.Equal([(1, 1)], await NextAsync());
        Assert.Equal(0, _parcels.Reader.Count);
        _firstCall.SetResult();
        Assert.Equal([(2, null), (3, 3), (4, null)], await NextAsync());
    }

    [Fact]
    public async Task AfterAFailedCall_TheNewestMessagesAreSent()
    {
        var outbox = new RemoteOutbox(Call);
        Array.ForEach([.. Enumerable.Range(0, 100).Select(Bare)], outbox.Send);
        await NextAsync();

        _firstCall.SetException(new TimeoutException());

        IEnumerable<int> newest = Enumerable.Range(0, 100).TakeLast(RemoteOutbox.MostWaiting);
        Assert.Equal(newest, (await NextAsync()).Select(message => message.Number));
    }

    [Fact]
    public async Task EveryFieldOfALadderStatus_Arrives()
    {
        var own = new LadderStatus(7, new Stamp(3, 1L << 40), ChannelSet.Of([1, 2700]), ChannelSet.Of(64), Bids: [9, 4], Rivals: 12)
        {
            IsClaiming = true,
        };
        var idle = new LadderStatus(8, default, ChannelSet.Empty, ChannelSet.Empty, Bids: [], Rivals: 0);

        new RemoteOutbox(Call).Send(Bare(7) with { Allocation = new StampedState(own.Stamp, new LadderState(own, [idle, own])) });

        var arrived = (LadderState)(await _parcels.Reader.ReadAsync()).Single().Allocation!.State;
        Assert.All(new[] { own, idle, own }.Zip([arrived.Own, .. arrived.Relayed]), pair =>
        {
            Assert.Equal(pair.First.Bids, pair.Second.Bids);
            Assert.Equal(pair.First, pair.Second with { Bids = pair.First.Bids });
        });
        Assert.Equal(2, arrived.Relayed.Length);
    }

    // The sender's number tells the messages apart.
    private static NeighbourMessage Bare(int number) => new(number, Sensing: [], Allocation: null, Request: null, Grant: null);

    private static NeighbourMessage WithState(int number) =>
        Bare(number) with { Allocation = new StampedState(new Stamp(Term: 1, Seq: number), new FastState([], [], [])) };

    private Task Call(byte[] parcel)
    {
        _parcels.Writer.TryWrite(RemoteOutbox.Unpack(parcel));
        return _firstCall.Task;
    }

    private async Task<(int Number, long? State)[]> NextAsync() => Array.ConvertAll(
        await _parcels.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1)),
        message => (message.From, message.Allocation?.Stamp.Seq));
}
