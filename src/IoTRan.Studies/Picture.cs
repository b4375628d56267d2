using IoTRan.Radio;
using IoTRan.Spectrum.Maps;

namespace IoTRan.Studies;

/// <summary>A map that a study shows as an example. Its name goes into the file's.</summary>
public sealed record Picture(string Name, string Title, string ValueLabel, RadioMap Map, IReadOnlyList<Site> Sensors);
