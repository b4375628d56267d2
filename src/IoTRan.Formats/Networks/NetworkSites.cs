using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Formats;

/// <summary>Makes a new network's stations from a site list.</summary>
public static class NetworkSites
{
    /// <summary>Gives what the user should know of how the list was read.</summary>
    /// <param name="network">If it is shared, the list's details count, and positions may be missing.</param>
    /// <param name="input">The site list.</param>
    /// <param name="demand">Of the stations for which the list gives none.</param>
    public static IReadOnlyList<string> AddSites(this Network network, TextInput input, uint? demand)
    {
        FileRows<ListedStation> file = SiteListReader.Parse(input, network.IsShared());
        network.Stations.AddRange(file.Rows.Select(listed => ToStation(listed, demand)));
        return [.. file.Warnings, .. input.Warnings];
    }

    private static Station ToStation(ListedStation listed, uint? demand)
    {
        Station station = listed.Site.ToStation(listed.HasPosition);
        if (((uint?)listed.Details.Demand ?? demand) is { } wanted)
        {
            station.Demand = wanted;
        }

        return station;
    }
}
