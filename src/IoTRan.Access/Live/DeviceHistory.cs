namespace IoTRan.Access.Live;

/// <summary>What a station remembers of one device, beside its pairs.</summary>
/// <param name="Id">As the radio names it.</param>
/// <param name="Epochs">How many have gone into its place in the plan.</param>
/// <param name="ActiveChance">The papers' p.</param>
/// <param name="SeenSlots">How many fully seen slots its estimates are worth, after forgetting.</param>
/// <param name="SilentEpochs">Since it was last heard.</param>
/// <param name="IsFaint">In the last epoch. See <see cref="FaintDevices"/>.</param>
public readonly record struct DeviceHistory(
    string Id, long Epochs = 0, double ActiveChance = 0, double SeenSlots = 0, int SilentEpochs = 0, bool IsFaint = false);
