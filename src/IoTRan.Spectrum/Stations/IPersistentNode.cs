namespace IoTRan.Spectrum.Stations;

/// <summary>A node that has something to store for its successor.</summary>
public interface IPersistentNode<TCheckpoint> : IStationNode
    where TCheckpoint : class
{
    /// <summary>What is to be stored. Each new one should be, and then be passed to <see cref="NoteStored"/>.</summary>
    TCheckpoint? Checkpoint { get; }

    /// <summary>Brings <see cref="Checkpoint"/> up to date.</summary>
    void TakeCheckpoint(long nowMs);

    void NoteStored(TCheckpoint checkpoint);
}
