using IoTRan.Api.V1;
using IoTRan.Radio;

namespace IoTRan.Api;

/// <summary>Hands each part of what the controller sends to the part of the agent that acts on it.</summary>
internal sealed class ResponseHandler(
    ListenerGate gate, ReportQueue queue, StationRoster roster, LeaseTable leases, UplinkAgent uplink)
{
    private readonly TaskCompletionSource _welcomed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Welcome? _welcome;

    public Task Welcomed => _welcomed.Task;

    public Welcome? LatestWelcome => _welcome;

    public void Handle(ConnectResponse response)
    {
        if (response.NoticeCode == NoticeCodes.NoNetwork)
        {
            gate.Run(radios => radios.OnNoNetwork(response.Notice));
        }
        else if (response.Notice.Length > 0)
        {
            gate.Notify(response.Notice);
        }

        if (response.Welcome is { } welcome)
        {
            Greet(welcome);
        }

        foreach (Decision decision in response.Decisions)
        {
            roster.NoteDecision(decision.Station);
            leases.Obey(decision);
        }

        foreach (SensingOrder order in response.SensingOrders)
        {
            gate.Run(listener => listener.OnSensing(order.Station, [.. order.Bands.Select(band => (int)band)], order.AllAtOnce));
        }

        foreach (Verdicts verdicts in response.Verdicts)
        {
            // An allocator's stream gets no decisions, so verdicts are its answer.
            roster.NoteDecision(verdicts.Station);
            var free = ChannelSet.FromBitmap(verdicts.Free.Span);
            var busy = ChannelSet.FromBitmap(verdicts.Busy.Span);
            gate.Run(listener => listener.OnVerdicts(verdicts.Station, free, busy, verdicts.Brief));
        }

        foreach (Schedule schedule in response.Schedules)
        {
            gate.Run(listener => listener.OnSchedule(schedule));
        }

        foreach (AccessUpdate update in response.AccessUpdates)
        {
            gate.Run(listener => listener.OnAccess(update));
        }

        foreach (UplinkOrders orders in response.UplinkOrders)
        {
            uplink.Obey(orders);
        }

        foreach (Refusal refusal in response.Refusals)
        {
            PassOn(refusal);
        }

        foreach (Credit credit in response.Credits)
        {
            queue.Repay(credit);
        }

        foreach (Progress progress in response.Progress)
        {
            roster.NoteProgress(progress);
            uplink.NoteProgress(progress);
        }
    }

    // This silo may never have heard of the agent, so it learns each station's state before any measurement.
    private void Greet(Welcome welcome)
    {
        queue.SetPlan(welcome.Shared ? welcome.Spectrum?.ToBandPlan() : null);
        foreach (string station in roster.All.Union(welcome.Stations))
        {
            queue.AddUrgent(new Report { Station = station });
            queue.RepeatState(station);
            leases.Reconfirm(station);
        }

        uplink.Greet();
        queue.SetStream(welcome);
        _welcome = welcome;
        _welcomed.TrySetResult();
    }

    private void PassOn(Refusal refusal)
    {
        if (refusal.Code is RefusalCode.UnknownStation or RefusalCode.Forbidden)
        {
            queue.ForgetState(refusal.Station);
        }

        if (refusal is { HasAggregator: true, Code: RefusalCode.UnknownAggregator or RefusalCode.Forbidden })
        {
            queue.ForgetArrivals(refusal.Aggregator);
        }

        if (refusal.ReportId >= SettlePoller.FirstPollId)
        {
            refusal.ReportId = 0;
        }

        gate.Run(listener => listener.OnRefusal(refusal));
        roster.NoteRefusal(refusal);
    }
}
