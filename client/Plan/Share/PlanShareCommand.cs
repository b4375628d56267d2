using System.CommandLine;
using System.Globalization;
using IoTRan.Api;
using IoTRan.Cli.Results;
using IoTRan.Cli.Signals;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Spectrum.Sharing;

namespace IoTRan.Cli.Plan.Share;

/// <summary>iotran plan share: a channel for every station of a band in which some must share.</summary>
internal static class PlanShareCommand
{
    private static readonly Option<string> Preset = new Option<string>("--preset") { Description = "The band." }
        .AcceptOnlyFromAmong([.. StandardBand.All.Select(band => band.Name)]).Needed();

    private static readonly Option<string> Allowed = new("--allowed")
    {
        Description = "The channels to use. Default: all of 802.15.4; 1,6,11; or those of wifi-5 with no radar detection.",
        HelpName = "C,...",
    };

    private static readonly Option<string> Links =
        PlanOptions.FileOption("--links", "How stations hear each other: station,neighbour,dbm, or an RSSI table.");

    private static readonly Option<string> Stations =
        PlanOptions.FileOption("--stations", "A site list, which may have z, floor, demand and airtime, or only ids.");

    private static readonly Option<string> Energy =
        PlanOptions.FileOption("--energy", "Scans: station,channel,dbm, and optionally peak_dbm and busy.");

    private static readonly Option<string> Current =
        PlanOptions.FileOption("--current", "The channels in use: station,channel, or a plan's JSON.");

    private static readonly Option<int?> MaxMoves =
        NumberOption.Within("--max-moves", "N", 0, int.MaxValue, "The most stations that leave a channel. Default: no limit.");

    private static readonly Option<int?> Demand = NumberOption.Within(
        "--demand", "N", 1, BandPlan.MostChannels, "Channels for a station with no demand listed. Default: as today, or 1.");

    private static readonly ChoiceOption<ShareMethod> Method =
        new("--method", "One search over all, or the stations' own protocol. Default: anneal.");

    private static readonly Option<int?> OutageMs = NumberOption.Within(
        "--outage-ms", "MS", 0, int.MaxValue,
        $"How long a move takes a station out. Default: {StandardBand.Ieee802154.OutageMs}, "
        + $"or {StandardBand.Wifi24.OutageMs} for Wi-Fi.");

    private static readonly Option<int?> MinStayMs = NumberOption.Within(
        "--min-stay-ms", "MS", 0, int.MaxValue,
        $"A move must repay its outage within this time, or an hour if that is longer. Default: {MoveRules.UsualMinStayMs}.");

    private static readonly Option<string> Picture =
        PlanOptions.FileOption("--picture", "Also draw today's plan beside the new one, in a .png file.");

    public static Command Create()
    {
        var command = new Command("share", "Give every station of a Zigbee, Thread or Wi-Fi band its best channel.")
        {
            Preset, Links, Allowed, Stations, Energy, Current, MaxMoves, Demand, Method, OutageMs, MinStayMs,
            CommonOptions.Seed, ResultOutput.Out, Picture,
        };
        command.SetLongAction(Run);
        return command.With(
            [.. PlaceInput.Options, .. WifiInput.Options, .. SignalOptions.ForTables, .. ReadingOptions.ForSites]);
    }

    private static void Run(ParseResult parsed, CancellationToken cancellation)
    {
        StandardBand band = StandardBand.Named(parsed.GetRequiredValue(Preset))!;
        ShareOptions options = OptionsOf(parsed, band);
        var output = new ResultOutput(parsed, cancellation);
        OutputFile? picture = parsed.GetValue(Picture) is null ? null : new OutputFile(parsed, Picture, OutputFile.Png);
        var input = new ShareInput(parsed, cancellation);
        NamedRows<PlaceSurvey>? places = PlaceInput.Read(parsed, input.Files, band);
        Survey survey = WifiInput.AddTo(ReadSurvey(parsed, input, band, places), parsed, input);

        parsed.ShowPlanning(options.Method.ToName());
        SharePlan plan = SharePlanner.Plan(survey, options, cancellation);
        var report = new ShareReport(survey, options, plan) { Ranking = ChannelRanking.Of(survey, plan, places?.Rows) };
        if (picture is not null)
        {
            parsed.ShowProgress($"drawing {picture.Name}");
            picture.Write((png, _) => png.Write(SharePicture.Png(survey, report.Plan)), cancellation);
        }

        output.Deliver(report.ToTable(), () => report.ToJson(input.Files.Skipped), ShareSummary.Lines(report));
    }

    private static Survey ReadSurvey(
        ParseResult parsed, ShareInput input, StandardBand band, NamedRows<PlaceSurvey>? places)
    {
        if (parsed.GetValue(Links) is null && parsed.GetValue(Stations) is null && places is null)
        {
            throw new BadInputException(
                $"Give {Links.Name}, or {Stations.Name} with positions, to tell who hears whom. "
                + $"For the output of iw or ot-ctl, give {PlaceInput.Surveys.Name}.");
        }

        ChannelSet allowed = parsed.GetValue(Allowed) is { } list ? ReadAllowed(list, band) : band.UsuallyAllowed;
        NamedRows<ListedStation>? stations = input.Stations(Stations);
        var files = new SurveyFiles(
            stations, input.Links(Links, stations?.Rows ?? []), input.Scans(Energy, band),
            input.Channels(Current, band))
        {
            Places = places,
        };
        Survey survey = files.ToSurvey(band, allowed, parsed.GetValue(Demand));
        parsed.Warn(SurveyWarnings.Of(files, survey));
        return places is null ? survey : PlaceInput.AddTo(survey, places.Rows, parsed);
    }

    private static ShareOptions OptionsOf(ParseResult parsed, StandardBand band)
    {
        BadInputException.ThrowIf(
            parsed.GetValue(MaxMoves) is not null && parsed.GetValue(Current) is null,
            $"{MaxMoves.Name} needs {Current.Name}. Give the channels in use too.");
        var rules = new MoveRules(
            parsed.GetValue(MinStayMs) ?? MoveRules.UsualMinStayMs,
            parsed.GetValue(OutageMs) ?? band.OutageMs,
            MoveRules.UsualWaitMs);
        return new ShareOptions(rules)
        {
            Method = Method.In(parsed) ?? ShareMethod.Anneal,
            Seed = parsed.GetValue(CommonOptions.Seed),
            MostMoves = parsed.GetValue(MaxMoves),
        };
    }

    private static ChannelSet ReadAllowed(string list, StandardBand band)
    {
        var numbers = new ChannelNumbers(band);
        int Read(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int channel) && numbers.Has(channel)
            ? channel
            : throw new BadInputException($"{Allowed.Name}: {UserText.Quote(text)} {numbers.Problem}");

        return ChannelSet.Of(list.Split(',', StringSplitOptions.TrimEntries).Select(Read));
    }
}
