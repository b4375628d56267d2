using System.Text.Json.Serialization;

namespace IoTRan.Spectrum.Sensing;

/// <summary>What one station's sensor tells its neighbours.</summary>
[JsonDerivedType(typeof(DiffusionWeights), "weights")]
[JsonDerivedType(typeof(SharedLevels), "levels")]
[JsonDerivedType(typeof(BandRises), "rises")]
public abstract record SensingNews;

/// <summary>All that a station has a fresh level for. It replaces the sender's last news.</summary>
internal sealed record SharedLevels(MeasuredLevels Levels) : SensingNews;

/// <summary>By band, how far its level is above that of the sender's quietest. It replaces the sender's last.</summary>
public sealed record BandRises(float[] Db) : SensingNews;
