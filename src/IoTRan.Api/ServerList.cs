using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>The gRPC addresses of one or more silos, as a user names them.</summary>
public static class ServerList
{
    public const string DefaultAddress = "http://localhost:5051";

    public static string Describe(params IEnumerable<Uri> servers) =>
        string.Join(", ", servers.Select(server => server.GetLeftPart(UriPartial.Authority)));

    /// <summary>Reads "URL[,URL...]". The source names the option or variable, for an error.</summary>
    public static Uri[] Parse(string text, string source) =>
        [.. text.Split(',', StringSplitOptions.TrimEntries).Select(address => ParseOne(address, source))];

    private static Uri ParseOne(string address, string source)
    {
        if (Uri.TryCreate(address, UriKind.Absolute, out Uri? server) && server.Scheme is "http" or "https"
            && server is { PathAndQuery: "/", UserInfo: "" })
        {
            return server;
        }

        throw new BadInputException($"{source}: \"{address}\" is not a silo's address. Write it like {DefaultAddress}.");
    }
}
