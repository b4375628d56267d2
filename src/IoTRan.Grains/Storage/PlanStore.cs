using Microsoft.Extensions.Logging;

namespace IoTRan.Grains.Storage;

/// <summary>
/// Where one activation keeps one accepted plan. Once a later activation has taken its term, this one can write no
/// more.
/// </summary>
/// <param name="term">The activation's.</param>
/// <param name="name">The plan's, among its network's.</param>
/// <param name="format">The number of the format that it is written in.</param>
/// <param name="logger">Is told of damage.</param>
internal sealed partial class PlanStore(HeldTerm term, string name, int format, ILogger logger)
{
    private interface IStored
    {
        object? Content { get; }
    }

    public HeldTerm Term => term;

    /// <summary>The last read found a record that was of no use.</summary>
    public bool WasDamaged { get; private set; }

    /// <summary>Null if it is damaged.</summary>
    /// <exception cref="InvalidDataException">The plan is in a newer format.</exception>
    public static object? Parse(string json, Type type, string network, string name, int format)
    {
        Type record = typeof(Stored<>).MakeGenericType(type);
        return (StoredJson.Read(json, record, format, $"The plan {name} of network {network}") as IStored)?.Content;
    }

    /// <summary>Null if none is stored, or it is damaged. The plan is then made again, and written over it.</summary>
    /// <exception cref="IOException">Storage failed.</exception>
    /// <exception cref="InvalidDataException">The plan is in a newer format.</exception>
    public async Task<object?> ReadAsync(Type type)
    {
        if (await term.Store.ReadPlanAsync(term.Network, name) is not { } json)
        {
            return null;
        }

        object? plan = Parse(json, type, term.Network, name, format);
        WasDamaged = plan is null;
        if (WasDamaged)
        {
            LogDamaged(logger, name, term.Network);
        }

        return plan;
    }

    /// <inheritdoc cref="ReadAsync(Type)"/>
    public async Task<TPlan?> ReadAsync<TPlan>()
        where TPlan : class => (TPlan?)await ReadAsync(typeof(TPlan));

    /// <exception cref="IOException">Storage failed, or the term is over.</exception>
    public Task WriteAsync(object plan) => term.WriteAsync(name, StoredJson.Write(new Stored<object>(format, plan)));

    /// <inheritdoc cref="WriteAsync"/>
    public Task DeleteAsync() => term.WriteAsync(name, json: null);

    [LoggerMessage(LogLevel.Warning, "The stored record {Name} of network {Network} is damaged, and is made again.")]
    private static partial void LogDamaged(ILogger logger, string name, string network);

    private sealed record Stored<TPlan>(int Format, TPlan? Plan) : IStored
        where TPlan : class
    {
        object? IStored.Content => Plan;
    }
}
