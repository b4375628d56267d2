namespace IoTRan.WebConsole.Shell;

/// <summary>Above every view: the network, how it is doing, the search, and the tabs.</summary>
public sealed partial class TopBar
{
    private string User => Viewer switch
    {
        { CanChange: false } => $"{Viewer.Name}: view only",
        { Name: "anonymous" } => "",
        _ => Viewer.Name,
    };

    protected override async Task<Reading> ReadAsync(Place place, Reading? before)
    {
        ListNetworksResponse list = await Silo.ListNetworksAsync(new());
        ValueList<(string, string)> networks =
        [
            .. list.Networks.Select(network => (network.Name, network.Name)),
            .. list.Deleted.Select(name => (name, $"{name} (deleted)")),
        ];
        if (place.Network.Length == 0
            || await Silo.GetStatusAsync(new() { Network = place.Network }).OrNullAsync() is not { } status)
        {
            return new Reading(networks, [.. list.Deleted], null);
        }

        ListProblemsResponse? problems = await Silo.ListProblemsAsync(new() { Network = place.Network }).OrNullAsync();
        (Tone tone, string word) = StateOf(status);
        var health = new Health(tone, word, status.Mode, problems?.Counts.Sum(each => each.Value) ?? 0);
        return new Reading(networks, [.. list.Deleted], health);
    }

    private static (Tone, string) StateOf(GetStatusResponse status) => status switch
    {
        { State: "failing" } => (Tone.Bad, "Failing"),
        { Reporting: 0 } => (Tone.Bad, "No reports"),
        _ when status.Reporting < status.Stations => (Tone.Bad, $"{Number(status.Stations - status.Reporting)} silent"),
        { State: "converged" } => (Tone.Good, "Converged"),
        { State: "unconfirmed" } => (Tone.Warning, "Not confirmed"),
        _ => (Tone.Warning, Sentence(Words(status.State)).TrimEnd('.')),
    };

    // The station and the channel go along, so that two networks on the same sites can be compared.
    private void Open(string network) => Viewer.GoTo(Place with
    {
        Network = network,
        View = Shown!.Deleted.Contains(network) ? "events" : Place.Network.Length > 0 ? Place.View : "overview",
    });

    public sealed record Reading(ValueList<(string, string)> Networks, ValueList<string> Deleted, Health? Health);

    public sealed record Health(Tone Tone, string Word, string Mode, long Problems);
}
