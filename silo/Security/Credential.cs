using Microsoft.AspNetCore.Http.Features;

namespace IoTRan.Silo.Security;

internal enum Role
{
    Operator,
    Viewer,
    Station,
}

/// <summary>Who a token stands for. It does not hold the token, so it can be logged.</summary>
internal sealed record Credential(string Name, Role Role)
{
    /// <summary>In a list of ids, this stands for all.</summary>
    public const string Every = "*";

    /// <summary>Everyone, on a silo that has no credentials.</summary>
    public static Credential Anonymous { get; } = new("anonymous", Role.Operator);

    /// <summary>The one network of a station's credential.</summary>
    public string? Network { get; init; }

    public IReadOnlySet<string> Stations { get; init; } = new HashSet<string>();

    public IReadOnlySet<string> Aggregators { get; init; } = new HashSet<string>();

    /// <summary>Whether it may speak for the uplink's server.</summary>
    public bool HasServer { get; init; }

    /// <summary>Whose request this is. Only the health checks have nobody's.</summary>
    public static Credential Of(HttpContext context) => context.Features.GetRequiredFeature<Credential>();

    public bool MayConnectTo(string network) => Role == Role.Operator || Network == network;

    public bool SpeaksForStation(string id) =>
        Role == Role.Operator || Stations.Contains(id) || Stations.Contains(Every);

    /// <summary>An empty id is the server's.</summary>
    public bool SpeaksForNode(string id) =>
        Role == Role.Operator || (id.Length == 0 ? HasServer : Aggregators.Contains(id) || Aggregators.Contains(Every));
}
