namespace IoTRan.Spectrum.Stations;

/// <summary>A node that has something to store for its successor.</summary>
internal interface IPersistentNode<TMemory> : IStationNode
    where TMemory : class
{
    /// <summary>What is to be stored. Each new one should be, and then be passed to <see cref="NoteStored"/>.</summary>
    TMemory? Memory { get; }

    /// <summary>Brings <see cref="Memory"/> up to date.</summary>
    void Remember(long nowMs);

    void NoteStored(TMemory memory);
}
