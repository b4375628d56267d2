using IoTRan.Grains.Loops;
using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Storage;

/// <summary>
/// Where a planning loop keeps its plan, under a term of its own. Most loops never have a plan, so the very first term
/// is taken only when there is something to write. Read first, and write one plan at a time.
/// </summary>
/// <param name="store">Where it is.</param>
/// <param name="key">Whose it is.</param>
/// <param name="superseded">Is called, on any thread, if another activation has written or read it.</param>
/// <param name="logger">Is told of damage.</param>
internal sealed class LoopStore(IControlStore store, LoopKey key, Action superseded, ILogger logger)
{
    private const int Format = 1;

    // No station's key starts with a slash.
    private readonly string _writer = $"/{key.Network}/{key.PlanName}";
    private volatile PlanStore? _plans;
    private bool _hasAskedForFirstTerm;

    /// <inheritdoc cref="PlanStore.WasDamaged"/>
    public bool WasDamaged => _plans?.WasDamaged ?? false;

    /// <summary>Reads another writer's plan, and takes no term. Null if none is stored, or it is damaged.</summary>
    public static async Task<object?> PeekAsync(IControlStore store, LoopKey key) =>
        await store.ReadPlanAsync(key.Network, key.PlanName) is { } json
            ? PlanStore.Parse(json, key.Kind.PlanType, key.Network, key.PlanName, Format)
            : null;

    /// <inheritdoc cref="PlanStore.ReadAsync(Type)"/>
    public async Task<object?> ReadAsync()
    {
        // Plans that were stored before they had terms have none.
        bool hasTerm = (await store.ReadTermsAsync([_writer]))[_writer] > 0;
        if (!hasTerm && await store.ReadPlanAsync(key.Network, key.PlanName) is null)
        {
            return null;
        }

        _plans = await TakeTermAsync();
        return await _plans.ReadAsync(key.Kind.PlanType);
    }

    /// <inheritdoc cref="PlanStore.WriteAsync"/>
    public async Task WriteAsync(object plan)
    {
        if (_plans is null)
        {
            PlanStore? first = _hasAskedForFirstTerm ? null : await TakeTermAsync();
            _hasAskedForFirstTerm = true;
            if (first?.Term.Number != 1)
            {
                superseded();
                throw new IOException($"Another silo has taken over the plans of network {key.Network}.");
            }

            _plans = first;
        }

        await _plans.WriteAsync(plan);
    }

    /// <inheritdoc cref="HeldTerm.ConfirmAsync"/>
    public Task ConfirmAsync() => _plans?.Term.ConfirmAsync() ?? Task.CompletedTask;

    private async Task<PlanStore> TakeTermAsync() =>
        new(await HeldTerm.TakeAsync(store, key.Network, _writer, superseded), key.PlanName, Format, logger);
}
