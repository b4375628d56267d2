using System.CommandLine;
using Grpc.Core;
using IoTRan.Api;
using IoTRan.Commands;
using IoTRan.Formats;
using IoTRan.Radio;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace IoTRan.WebConsole.Files;

/// <summary>Applies a network file, but only as its preview has shown: that content, against that version.</summary>
public sealed partial class NetworkFileCard
{
    private static readonly Option[] Options = [ReadingOptions.Encoding];

    private ElementReference _form;
    private ElementReference _outcome;
    private int _turn;
    private string? _reading;
    private string? _fault;
    private string? _message;
    private Preview? _preview;

    [Parameter]
    [EditorRequired]
    public string Network { get; set; }

    [Inject]
    private Viewer Viewer { get; set; } = null!;

    [Inject]
    private Orders Orders { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private async Task PreviewAsync(IBrowserFile? file)
    {
        (_turn, _reading, _fault, _preview) = (_turn + 1, null, null, null);
        if (file is not null)
        {
            await ShowAsync(file.Name, null, () => ReadAsync(file));
        }
    }

    private async Task<Preview> ReadAsync(IBrowserFile file)
    {
        FormValues fields = await FormValues.ReadAsync(Browser, _form);
        (Network network, string[] warnings) = await FileReading.ReadAsync(
            file, Options, fields, input => (NetworkFileReader.Read(input), input.Warnings));
        return network.Name == Network
            ? await CompareAsync(file.Name, network, warnings)
            : throw new BadInputException($"{file.Name} is of the network {network.Name}. Its name must be {Network}.");
    }

    private async Task<Preview> CompareAsync(string fileName, Network network, string[] warnings)
    {
        ApplyNetworkResponse difference = await ApplyPages.ReadAllAsync(
            new() { Network = network, DryRun = true }, page => Viewer.Silo.ApplyNetworkAsync(page).ResponseAsync);
        return new Preview(fileName, network, warnings, difference);
    }

    // The last preview goes at once, and one that is overtaken by another file's is never shown.
    private async Task ShowAsync(string fileName, string? remark, Func<Task<Preview>> compare)
    {
        int turn = ++_turn;
        (_reading, _fault, _preview) = (fileName, null, null);
        StateHasChanged();
        Preview? preview = null;
        string? fault = await Orders.TryAsync(async () => preview = await compare());
        if (turn == _turn)
        {
            (_reading, _fault, _preview) = (null, fault ?? remark, preview);
            _message = string.Concat([_fault, .. preview?.Warnings ?? []]);
            StateHasChanged();
            Browser.Send("iotran.reveal", _outcome);
        }
    }

    private async Task ApplyAsync(object order)
    {
        var shown = (Preview)order;
        if (!ReferenceEquals(shown, _preview))
        {
            return;
        }

        try
        {
            var request = new ApplyNetworkRequest { Network = shown.Network, IfVersion = shown.Difference.Version };
            ApplyNetworkResponse done = await Viewer.Silo.ApplyNetworkAsync(request);
            string when = done.InForce ? "" : " It takes effect once radios have given up their channels.";
            Orders.Tell(done.InForce ? Tone.Good : Tone.Warning, $"Applied {shown.FileName}.{when}");
            _preview = ReferenceEquals(shown, _preview) ? null : _preview;
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.Aborted && ReferenceEquals(shown, _preview))
        {
            const string Overtaken =
                "Nothing was applied: the network has changed since the preview. This is the difference now.";
            await ShowAsync(
                shown.FileName, Overtaken, () => CompareAsync(shown.FileName, shown.Network, shown.Warnings));
        }
        catch (RpcException failure)
        {
            Orders.Tell(Tone.Bad, failure.Status.Detail);
        }

        Viewer.Refresh();
        StateHasChanged();
    }

    private sealed record Preview(string FileName, Network Network, string[] Warnings, ApplyNetworkResponse Difference)
    {
        public string Summary => Difference.Changes.Count == 0
            ? $"{FileName} would change nothing."
            : $"{FileName} would make {Count(Difference.Changes.Count, "change")}, "
                + $"{Number(Difference.Dangerous)} of them dangerous.";

        public ValueList<Note?> Notes =>
            [.. Warnings.Concat(Difference.Warnings).Select(warning => new Note(Tone.Warning, warning))];

        public ValueList<Row> Rows { get; } =
        [
            .. Difference.Changes.Select((change, place) => place < Difference.Dangerous
                ? new Row(change, [change, "dangerous"]) { Tone = Tone.Bad }
                : new Row(change, [change, ""])),
        ];
    }
}
