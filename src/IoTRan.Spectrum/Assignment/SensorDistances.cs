namespace IoTRan.Spectrum.Assignment;

/// <summary>The distance from a station to the nearest sensor of a band (D), over all stations and bands.</summary>
public readonly record struct SensorDistances(double MeanM, double WorstM);
