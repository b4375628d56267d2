using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Edits;
using IoTRan.Control.Explanations;
using IoTRan.Control.Networks;
using IoTRan.Spectrum.Controls;
using static IoTRan.Silo.Operators.CallErrors;

namespace IoTRan.Silo.Operators;

/// <summary>The calls that block, pin and drain, and those that ask what has come of it.</summary>
internal sealed class ControlCalls(OperatorCall call)
{
    // Long enough for a rival to give a channel up and for the permits to come.
    private static readonly TimeSpan WaitForPin = TimeSpan.FromSeconds(1);

    public async Task<ChangeControlsResponse> ChangeAsync(ChangeControlsRequest request)
    {
        ControlEdit edit;
        do
        {
            call.Cancellation.ThrowIfCancellationRequested();
            edit = new ControlEdit(await call.ReadSpecAsync(), request);
        }
        while (!await call.Editor.TryApply(edit.Spec, call.Note(edit.What, edit.Spec.Edition)));

        bool areAllTold = await call.WaitAsync(async () => (await ReadVacanciesAsync(edit.Spec)).AreAllTold);
        TimeSpan limit = request.Pin is not null ? WaitForPin : areAllTold ? OperatorCall.WaitForChange : TimeSpan.Zero;
        var response = new ChangeControlsResponse
        {
            Changed = edit.IsChange,
            What = edit.What,
            Warnings = { edit.Warnings },
        };
        async Task<bool> IsHonouredAsync()
        {
            response.Waiting = await WhyWaitingAsync(edit.Spec, request);
            return response.Waiting.Length == 0;
        }

        response.InForce = await call.WaitAsync(IsHonouredAsync, limit) && areAllTold;
        return response;
    }

    public async Task<GetControlsResponse> GetAsync()
    {
        NetworkSpec spec = await call.ReadSpecAsync();
        OperatorControls controls = spec.Controls.ToMessage();
        var response = new GetControlsResponse
        {
            Mode = controls.ModeName(),
            Blocks = { controls.Blocks },
            Drained = { controls.Drained },
            Waiting = { (await ReadVacanciesAsync(spec)).AllWaiting(controls) },
            Pins = { await CheckPinsAsync(spec, controls.Pins) },
        };
        if (controls.HasWindow)
        {
            response.Window = controls.Window;
        }

        return response;
    }

    public async Task<ExplainChannelResponse> ExplainAsync(ExplainChannelRequest request)
    {
        NetworkSpec spec = await call.ReadSpecAsync();
        if (!Array.Exists(spec.Stations, station => station.Site.Id == request.Station))
        {
            throw call.NoStation(request.Station);
        }

        Require(FieldRules.Required("channel", request.HasChannel, "the channel to explain"));
        Require(FieldRules.Channel("channel", true, request.Channel, spec.Settings.Plan));
        return await ExplainAsync(spec, request.Station, (int)request.Channel)
            ?? throw Cannot("The station or the channel is part of a change that is not yet in force.");
    }

    private async Task<VacancyReasons> ReadVacanciesAsync(NetworkSpec spec) =>
        new(spec, await call.Status.ReadForbiddenUse());

    private async Task<string> WhyWaitingAsync(NetworkSpec spec, ChangeControlsRequest request) => request switch
    {
        { Pin: { } pin } => (await CheckPinsAsync(spec, [pin]))[0].Waiting,
        { Block: { } block } => (await ReadVacanciesAsync(spec)).WhyWaiting(block),
        { HasDrain: true } => (await ReadVacanciesAsync(spec)).WhyWaiting(request.Drain),
        _ => "",
    };

    private async Task<List<PinStatus>> CheckPinsAsync(NetworkSpec spec, IList<Pin> pins)
    {
        var loops = new LoopReader(call);
        Dictionary<string, uint> slots = pins.Any(pin => pin.HasSlot) ? await loops.ReadSlotsByDeviceAsync() : [];
        Dictionary<string, GetAccessPlanResponse> preambles =
            await loops.ReadAccessPlansAsync(pins.Where(pin => pin.HasPreamble).Select(pin => pin.Station));
        List<PinStatus> checkedPins = [];
        foreach (Pin pin in pins)
        {
            string reason = pin switch
            {
                { HasChannel: true } => PinReasons.ForChannel(await ExplainAsync(spec, pin.Station, (int)pin.Channel)),
                { HasSlot: true } => PinReasons.ForSlot(pin, spec.Controls, slots),
                _ => PinReasons.ForPreamble(pin, spec.Controls, preambles.GetValueOrDefault(pin.Station)),
            };
            checkedPins.Add(new PinStatus { Pin = pin, Waiting = reason });
        }

        return checkedPins;
    }

    /// <summary>Null while the station, or its channel, is not yet in force.</summary>
    private async Task<ExplainChannelResponse?> ExplainAsync(NetworkSpec spec, string station, int channel)
    {
        if (await call.Station(station).Explain(channel) is not { } account)
        {
            return null;
        }

        string[] rivals = ChannelExplanation.NeedsRivals(account) ? await call.Status.ReadRivals(station) : [];
        ChannelAccount?[] theirs = await Task.WhenAll(rivals.Select(id => call.Station(id).Explain(channel)));
        return new ChannelExplanation(spec, station, channel).Of(account, [.. rivals.Zip(theirs)]);
    }
}
