using IoTRan.Api;
using IoTRan.Api.V1;

namespace IoTRan.Control.Finding;

/// <summary>
/// Which devices a request asks for, and in what order. Each source gives only its leaders: those that could be on the
/// page, or before it.
/// </summary>
public sealed class DeviceQuery(ListDevicesRequest request) : IComparer<DeviceRow>
{
    public const int MostOnAPage = 10_000;

    private const uint UsualOnAPage = 1000;

    private readonly string _text = request.Text.Trim();

    private int PageEnd => int.CreateSaturating((long)request.Skip + (request.HasLimit ? request.Limit : UsualOnAPage));

    public ListDevicesResponse LeadersOf(IEnumerable<DeviceRow> devices)
    {
        // The last of the leaders is on top, to make way for a better one.
        var leaders = new PriorityQueue<bool, DeviceRow>(Comparer<DeviceRow>.Create((x, y) => Compare(y, x)));
        (int most, uint total) = (PageEnd, 0);
        foreach (DeviceRow device in devices.Where(Matches))
        {
            if (total++ < most)
            {
                leaders.Enqueue(true, device);
            }
            else
            {
                leaders.EnqueueDequeue(true, device);
            }
        }

        IEnumerable<DeviceView> views = leaders.UnorderedItems.Select(leader => leader.Priority.ToMessage());
        return new ListDevicesResponse { Devices = { views }, Total = total };
    }

    public ListDevicesResponse PageOf(params ListDevicesResponse[] leaders)
    {
        IEnumerable<DeviceView> page = leaders
            .SelectMany(source => source.Devices)
            .OrderBy(DeviceRow.Of, this)
            .Take(PageEnd)
            .Skip(int.CreateSaturating(request.Skip));
        return new ListDevicesResponse
        {
            Devices = { page.OnOnePage(device => device.CalculateSize()) },
            Total = (uint)leaders.Sum(source => source.Total),
        };
    }

    public int Compare(DeviceRow x, DeviceRow y)
    {
        int order = request.ById ? 0 : RankOf(x).CompareTo(RankOf(y));
        return order != 0 ? order : CompareIds(x.Id, y.Id);
    }

    // Whole numbers come first, and in numeric order.
    private static int CompareIds(string x, string y)
    {
        static int Digits(string id) => id.AsSpan().ContainsAnyExceptInRange('0', '9') ? int.MaxValue : id.Length;

        int order = Digits(x).CompareTo(Digits(y));
        return order != 0 ? order : string.CompareOrdinal(x, y);
    }

    private bool Matches(DeviceRow device) => (!request.HasStation || device.Station == request.Station)
        && device.Id.Contains(_text, StringComparison.OrdinalIgnoreCase);

    private (bool IsInexact, bool IsWell, double MarginDb) RankOf(DeviceRow device) => (
        !device.Id.Equals(_text, StringComparison.OrdinalIgnoreCase),
        device.Problem.Length == 0,
        device.MarginDb ?? (device.Problem.Length == 0 ? double.PositiveInfinity : double.NegativeInfinity));
}
