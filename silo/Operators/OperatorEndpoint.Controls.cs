using Grpc.Core;
using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Control.Networks;
using IoTRan.Grains.Controls;
using IoTRan.Grains.Coordination;
using IoTRan.Silo.Controls;
using IoTRan.Silo.Radios;

namespace IoTRan.Silo.Operators;

internal sealed partial class OperatorEndpoint
{
    // Long enough for a rival to give a channel up and for the permits to come.
    private static readonly TimeSpan WaitForPin = TimeSpan.FromSeconds(1);

    public override async Task<ChangeControlsResponse> ChangeControls(ChangeControlsRequest request, ServerCallContext context)
    {
        ICoordinatorGrain coordinator = CoordinatorOf(request.Network);
        while (true)
        {
            NetworkSpec spec = await SpecOf(request.Network);
            var edit = new ControlEdit(spec, request);
            NetworkSpec next = spec with { Controls = ControlsTranslation.ToControls(edit.Controls) };
            if ((await coordinator.Apply(next, new ChangeNote(WhoCalls(context), edit.What, spec.Edition))).IsOutdated)
            {
                context.CancellationToken.ThrowIfCancellationRequested();
                continue;
            }

            var response = new ChangeControlsResponse
            {
                Changed = next.Controls.Document != spec.Controls.Document,
                What = edit.What,
                Warnings = { edit.Warnings },
                InForce =
                    await WaitAsync(async () => await coordinator.GetState() is { IsUpToDate: true }, context.CancellationToken),
            };
            if (request.Pin is { } pin)
            {
                NetworkView network = await ViewOf(request.Network);
                await WaitAsync(
                    async () => (response.Waiting = await new PinChecker(grains, network, next).WhyWaitingAsync(pin)).Length == 0,
                    context.CancellationToken,
                    WaitForPin);
            }
            else if (request.Block is not null || request.HasDrain)
            {
                TimeSpan limit = response.InForce ? WaitForChange : TimeSpan.Zero;
                await WaitAsync(
                    async () => (response.Waiting = await WhyNotVacatedAsync(next, request)).Length == 0,
                    context.CancellationToken,
                    limit);
            }

            response.InForce &= response.Waiting.Length == 0;
            return response;
        }
    }

    public override async Task<GetControlsResponse> GetControls(GetControlsRequest request, ServerCallContext context)
    {
        NetworkSpec spec = await SpecOf(request.Network);
        OperatorControls controls = spec.Controls.ToMessage();
        var response =
            new GetControlsResponse { Mode = controls.ModeName(), Blocks = { controls.Blocks }, Drained = { controls.Drained } };
        VacancyChecker vacancies = await VacancyChecker.ReadAsync(CoordinatorOf(request.Network), spec);
        response.Waiting.AddRange(vacancies.AllWaiting(controls));
        var checker = new PinChecker(grains, await ViewOf(request.Network), spec);
        foreach (Pin pin in controls.Pins)
        {
            response.Pins.Add(new PinStatus { Pin = pin, Waiting = await checker.WhyWaitingAsync(pin) });
        }

        return response;
    }

    public override async Task<ExplainChannelResponse> ExplainChannel(ExplainChannelRequest request, ServerCallContext context)
    {
        NetworkSpec spec = await SpecOf(request.Network);
        if (!Array.Exists(spec.Stations, station => station.Site.Id == request.Station))
        {
            throw NoStation(request.Network, request.Station);
        }

        Require(FieldRules.Required("channel", request.HasChannel, "the channel to explain"));
        Require(FieldRules.Channel("channel", true, request.Channel, spec.Settings.Plan));
        return await new Explainer(grains, request.Network, spec).ExplainAsync(request.Station, (int)request.Channel)
            ?? throw Cannot("The station or the channel is part of a change that is not yet in force.");
    }

    public override async Task<ListAuditTrailResponse> ListAuditTrail(ListAuditTrailRequest request, ServerCallContext context)
    {
        long? before = request.HasBefore ? long.CreateSaturating(request.Before) : null;
        (long first, AuditEntry[] trail) =
            await CoordinatorOf(request.Network).ReadAudit(before) ?? throw NotFound(request.Network);
        return new ListAuditTrailResponse
        {
            Changes = { trail.Select(each => new AuditedChange { UnixMs = each.AtUnixMs, Who = each.Who, What = each.What }) },
            EarlierChanges = (ulong)first,
        };
    }

    private async Task<string> WhyNotVacatedAsync(NetworkSpec spec, ChangeControlsRequest request)
    {
        VacancyChecker vacancies = await VacancyChecker.ReadAsync(CoordinatorOf(request.Network), spec);
        return request.HasDrain ? vacancies.WhyWaiting(request.Drain) : vacancies.WhyWaiting(request.Block);
    }
}
