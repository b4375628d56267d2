using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace IoTRan.Radio;

/// <summary>An immutable set of channel numbers, enumerated in rising order.</summary>
public sealed class ChannelSet : IReadOnlyCollection<int>, IEquatable<ChannelSet>
{
    private const int BitsPerWord = 64;

    // The last word is never 0, so equal sets have equal arrays.
    private readonly ulong[] _words;

    private ChannelSet(ulong[] words)
    {
        _words = words;
        foreach (ulong word in words)
        {
            Count += BitOperations.PopCount(word);
        }
    }

    public static ChannelSet Empty { get; } = new([]);

    public int Count { get; }

    public bool IsEmpty => Count == 0;

    public static ChannelSet Of(params IEnumerable<int> channels)
    {
        ulong[] words = [];
        foreach (int channel in channels)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(channel);
            int index = channel / BitsPerWord;
            if (index >= words.Length)
            {
                Array.Resize(ref words, Math.Max(index + 1, 2 * words.Length));
            }

            words[index] |= 1UL << channel;
        }

        return FromWords(words);
    }

    public static ChannelSet UnionOf(IReadOnlyList<ChannelSet> sets)
    {
        var words = new ulong[sets.Count == 0 ? 0 : sets.Max(set => set._words.Length)];
        foreach (ChannelSet set in sets)
        {
            for (int index = 0; index < set._words.Length; index++)
            {
                words[index] |= set._words[index];
            }
        }

        return FromWords(words);
    }

    /// <summary>Reads a bitmap in which channel c is bit c % 8 of byte c / 8.</summary>
    public static ChannelSet FromBitmap(ReadOnlySpan<byte> bitmap)
    {
        var words = new ulong[(bitmap.Length + 7) / 8];
        bitmap.CopyTo(MemoryMarshal.AsBytes(words.AsSpan()));
        return FromWords(words);
    }

    public byte[] ToBitmap() => MemoryMarshal.AsBytes(_words.AsSpan()).ToArray();

    public bool Contains(int channel) => channel >= 0 && (WordAt(channel / BitsPerWord) & (1UL << channel)) != 0;

    public bool IsSubsetOf(ChannelSet other) =>
        IsEmpty || ReferenceEquals(this, other) || (Count <= other.Count && CountShared(other) == Count);

    public bool Overlaps(ChannelSet other) => !IsEmpty && !other.IsEmpty && CountShared(other) > 0;

    /// <summary>The size of the intersection, without building it.</summary>
    public int CountShared(ChannelSet other)
    {
        int shared = 0;
        int length = Math.Min(_words.Length, other._words.Length);
        for (int index = 0; index < length; index++)
        {
            shared += BitOperations.PopCount(_words[index] & other._words[index]);
        }

        return shared;
    }

    // The three operations return an operand when they can, since most live calls change nothing.
    public ChannelSet Union(ChannelSet other)
    {
        if (other.IsSubsetOf(this))
        {
            return this;
        }

        var words = new ulong[Math.Max(_words.Length, other._words.Length)];
        for (int index = 0; index < words.Length; index++)
        {
            words[index] = WordAt(index) | other.WordAt(index);
        }

        return new ChannelSet(words);
    }

    public ChannelSet Intersect(ChannelSet other) =>
        IsSubsetOf(other) ? this : other.IsSubsetOf(this) ? other : Masked(other, flip: 0);

    public ChannelSet Except(ChannelSet other) =>
        IsSubsetOf(other) ? Empty : Overlaps(other) ? Masked(other, flip: ulong.MaxValue) : this;

    public bool Equals(ChannelSet? other) =>
        ReferenceEquals(this, other) || (other is not null && _words.AsSpan().SequenceEqual(other._words));

    public override bool Equals(object? obj) => Equals(obj as ChannelSet);

    public override int GetHashCode() => HashCode.Combine(Count, WordAt(_words.Length - 1));

    public override string ToString() => $"[{string.Join(", ", this)}]";

    public Enumerator GetEnumerator() => new(_words);

    IEnumerator<int> IEnumerable<int>.GetEnumerator() => IsEmpty ? Enumerable.Empty<int>().GetEnumerator() : GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static ChannelSet FromWords(ulong[] words)
    {
        int length = words.AsSpan().LastIndexOfAnyExcept(0UL) + 1;
        if (length == 0)
        {
            return Empty;
        }

        return new ChannelSet(length == words.Length ? words : words[..length]);
    }

    private ChannelSet Masked(ChannelSet mask, ulong flip)
    {
        var words = new ulong[_words.Length];
        for (int index = 0; index < words.Length; index++)
        {
            words[index] = _words[index] & (mask.WordAt(index) ^ flip);
        }

        return FromWords(words);
    }

    private ulong WordAt(int index) => (uint)index < (uint)_words.Length ? _words[index] : 0;

    /// <summary>A struct, as the live loops go through sets all the time.</summary>
    public struct Enumerator : IEnumerator<int>
    {
        private readonly ulong[] _words;
        private int _next;
        private ulong _rest;

        internal Enumerator(ulong[] words) => _words = words;

        public int Current { get; private set; }

        readonly object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            while (_rest == 0)
            {
                if (_next == _words.Length)
                {
                    return false;
                }

                _rest = _words[_next++];
            }

            Current = ((_next - 1) * BitsPerWord) + BitOperations.TrailingZeroCount(_rest);
            _rest &= _rest - 1;
            return true;
        }

        public void Reset() => (_next, _rest) = (0, 0);

        public readonly void Dispose()
        {
        }
    }
}
