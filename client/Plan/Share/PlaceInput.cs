using System.CommandLine;
using IoTRan.Api;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>The surveys that iw and ot-ctl have taken, each at the place of one station.</summary>
internal static class PlaceInput
{
    private const string NoneIsOwn = "none";
    private const string PipedPlace = "here";
    private const int MostPlaces = 1000;

    private static readonly Option<string[]> Own = new("--own")
    {
        Description = "Your own networks in the surveys, by SSID, BSSID, name or PAN id. * and ? are wildcards.",
        HelpName = $"NAME...|{NoneIsOwn}",
        AllowMultipleArgumentsPerToken = true,
    };

    public static Option<string[]> Surveys { get; } = new("--survey")
    {
        Description = $"The output of {PlaceReader.Commands}. A file is for the station that it is named after, "
            + "or give STATION=FILE. It takes several, or a folder.",
        HelpName = "FILE",
        AllowMultipleArgumentsPerToken = true,
    };

    public static IReadOnlyList<Option> Options => [Surveys, Own];

    /// <summary>Null if none is given.</summary>
    public static NamedRows<PlaceSurvey>? Read(ParseResult parsed, InputFiles files, StandardBand band)
    {
        if (parsed.GetValue(Surveys) is not [_, ..] given)
        {
            BadInputException.ThrowIf(
                parsed.GetResult(Own) is not null, $"{Own.Name} needs {Surveys.Name}. Give the surveys too.");
            return null;
        }

        (string Id, string Path, bool IsNamed)[] all = [.. given.SelectMany(FilesOf).Distinct()];
        BadInputException.ThrowIf(
            all.Length > MostPlaces, $"{Surveys.Name}: {all.Length} files. Give up to {MostPlaces}.");
        var scans = new PlaceScans(band.ToBandPlan());
        List<PlaceSurvey> places = [];
        foreach (var place in all.GroupBy(file => file.Id))
        {
            string names = string.Join(" and ", place.Select(file => InputFile.NameOf(file.Path)));
            IEnumerable<string> unnamed =
                place.Where(file => !file.IsNamed).Select(file => Path.GetFullPath(file.Path));
            BadInputException.ThrowIf(
                unnamed.DistinctBy(Path.GetDirectoryName).Count() > 1,
                $"{names}: one name in several folders. Say which place each is of, with {Surveys.Name} STATION=FILE.");
            places.Add(place.Select(file => files.Read(file.Path, input => PlaceReader.Parse(input, place.Key))[0])
                .Aggregate((one, more) => one.With(more)));
            CheckCover(parsed, names, places[^1], scans.ShowsWifi(places[^1]), band);
        }

        return new(Surveys.Name, WithOwn(places, parsed));
    }

    public static Survey AddTo(Survey survey, IReadOnlyList<PlaceSurvey> places, ParseResult parsed)
    {
        var scans = new PlaceScans(survey.Plan);
        Dictionary<string, PlaceSurvey> byId = places.ToDictionary(place => place.Id);
        SurveyedStation WithPlace(SurveyedStation station)
        {
            if (!byId.TryGetValue(station.Spec.Site.Id, out PlaceSurvey? place))
            {
                return station;
            }

            // Taken for a foreign one, its own network would drive a station off any channel.
            FoundNetwork? mayBeOwn = place.Networks
                .Where(found => station.Using.Select(survey.Plan.Channel).Contains(found.Primary))
                .MaxBy(found => found.Dbm);
            if (mayBeOwn is not null && parsed.GetResult(Own) is null)
            {
                throw new BadInputException(
                    $"The survey of {UserText.Quote(place.Id)} finds {UserText.Quote(NameOf(mayBeOwn))} on the channel "
                    + $"that it uses. Name your own networks with {Own.Name}, or give {Own.Name} {NoneIsOwn}.");
            }

            return scans.AddTo(station, place);
        }

        return survey with { Stations = [.. survey.Stations.Select(WithPlace)] };
    }

    public static string NameOf(FoundNetwork found) =>
        found.Names.FirstOrDefault(name => name.Length > 0) ?? found.Address;

    private static IEnumerable<(string Id, string Path, bool IsNamed)> FilesOf(string given)
    {
        (string? id, string path) =
            !Path.Exists(given) && given.Split('=', 2) is [var station, var file] ? (station, file) : (null, given);
        foreach (string each in Directory.Exists(path) ? InputFile.FilesIn(path) : [path])
        {
            string unpacked = each.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? each[..^".gz".Length] : each;
            string name =
                id ?? (each == InputFile.StandardInput ? PipedPlace : Path.GetFileNameWithoutExtension(unpacked));
            yield return StationValidator.IsUsableId(name) ? (name, each, id is not null) : throw new BadInputException(
                $"{Surveys.Name} {each}: {UserText.Quote(name)} cannot be a station's id. Give STATION=FILE.");
        }
    }

    private static void CheckCover(
        ParseResult parsed, string names, PlaceSurvey place, bool? showsWifi, StandardBand band)
    {
        BadInputException.ThrowIf(
            showsWifi == false && !(place.HasDiscovery && band == StandardBand.Ieee802154),
            $"{names}: nothing in it is on the frequencies of {band.Name}. Survey with a radio for that band.");
        if (showsWifi != true)
        {
            parsed.Warn($"{names}: it does not show the Wi-Fi in all of the band, so usual traffic is assumed "
                + "where it does not. Add a Wi-Fi scan or an energy scan.");
        }
    }

    private static PlaceSurvey[] WithOwn(List<PlaceSurvey> places, ParseResult parsed)
    {
        string[] patterns = [.. (parsed.GetValue(Own) ?? []).Where(name => name != NoneIsOwn)];
        static bool Matches(string pattern, FoundNetwork found) =>
            found.Names.Append(found.Address)
                .Any(name => new IdPatterns([pattern]).Match(name) || pattern == $"0x{name}");

        parsed.Warn(SurveyWarnings.About(
            patterns.Where(
                pattern => !places.SelectMany(place => place.Networks).Any(found => Matches(pattern, found))),
            named => $"{Own.Name}: no survey has found {named}. Check the spelling."));
        FoundNetwork Marked(FoundNetwork found) =>
            found with { IsOwn = patterns.Any(pattern => Matches(pattern, found)) };
        return [.. places.Select(place => place with { Networks = Array.ConvertAll(place.Networks, Marked) })];
    }
}
