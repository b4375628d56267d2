using IoTRan.Api;
using IoTRan.Api.V1;
using IoTRan.Emulator.Running;
using IoTRan.Formats;
using IoTRan.Radio;

namespace IoTRan.Studies.Outside;

/// <summary>Gives a user's program a turn in each round. Virtual time stands still meanwhile.</summary>
internal sealed class OutsidePlanner(IReadOnlyList<Loop> decided, OutsideContext context)
{
    private readonly HashSet<string> _stations = [.. context.Stations.Ids];
    private readonly List<OutsideLoop> _loops = [.. decided.Select(loop => Create(loop, context))];

    public void Intercept(List<Report> reports) => _loops.ForEach(loop => loop.Intercept(reports));

    public void Intercept(ConnectResponse response) => _loops.ForEach(loop => loop.Intercept(response));

    public void TakeTurn()
    {
        _loops.ForEach(loop => loop.Tell());
        context.Program.Settle(context.Time.UnixMs, Take, () => _loops.ForEach(loop => loop.Check()));
        _loops.ForEach(loop => loop.Deliver());
    }

    private static OutsideLoop Create(Loop loop, OutsideContext context) => loop switch
    {
        Loop.Spectrum => new OutsideChannels(context),
        Loop.Slots => new OutsideSlots(context),
        Loop.Access => new OutsidePreambles(context),
        _ => throw new ArgumentOutOfRangeException(nameof(loop)),
    };

    private void Take(MethodLine line)
    {
        if (!_stations.Contains(line.Station))
        {
            throw new BadLineException(
                $"station: there is no {UserText.Quote(line.Station)}. Give one from the network in the first line.");
        }

        string? unasked = line switch
        {
            { Want: not null } when !decided.Contains(Loop.Spectrum) => "want",
            { Schedule: not null } when !decided.Contains(Loop.Slots) => "schedule",
            { Access: not null } when !decided.Contains(Loop.Access) => "access",
            _ => null,
        };
        if (unasked is not null)
        {
            throw new BadLineException($"{unasked}: not this program's to give. See \"decides\" in the first line.");
        }

        _loops.ForEach(loop => loop.Take(line));
    }
}
