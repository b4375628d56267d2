using IoTRan.Radio;
using IoTRan.Spectrum.Permits;

namespace IoTRan.Spectrum.Stations;

/// <summary>Takes requests and grants between a station's holder, its own arbiter and its neighbours.</summary>
internal sealed class PermitRouter(int station, PermitArbiter arbiter, ChannelGate gate, NeighbourExchange exchange)
{
    public void Receive(NeighbourMessage message, long nowMs)
    {
        if (message.Grant is not null)
        {
            gate.Holder.Receive(message.From, message.Grant, nowMs);
        }

        if (message.Request is not null && arbiter.Answer(message.From, message.Request, nowMs) is { } grant)
        {
            exchange.Queue(message.From, grant, message.IsUrgent);
        }
    }

    /// <summary>Queues the requests that are due. The station's own arbiter answers at once, which may be news.</summary>
    public (bool HasAsked, bool HasNews) Ask(ChannelSet wanted, long nowMs)
    {
        ChannelSet askedBefore = gate.Holder.Asked;
        IReadOnlyList<(int, PermitRequest)> requests = gate.IsTakingOver ? [] : gate.Holder.Ask(wanted, gate.InUse, nowMs);
        bool isOverdue = requests.Count > 0 && gate.Holder.IsOverdue(nowMs);
        bool hasNews = false;
        foreach ((int to, PermitRequest asked) in requests)
        {
            PermitRequest request = gate.SpeaksForLastTerm ? asked with { ReplacesLastTerm = true } : asked;
            bool isRenewal = request.Channels.Equals(askedBefore) && request.Channels.Equals(request.Renewing);
            if (to != station)
            {
                exchange.Queue(to, request, isUrgent: !isRenewal || isOverdue);
            }
            else if (arbiter.Answer(station, request, nowMs) is { } grant)
            {
                gate.Holder.Receive(station, grant, nowMs);
                hasNews |= !isRenewal;
            }
        }

        return (requests.Count > 0, hasNews);
    }
}
