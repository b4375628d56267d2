using IoTRan.Api.V1;

namespace IoTRan.Control.Finding;

/// <summary>A <see cref="DeviceView"/> that is cheap to make, as 100,000 may be ranked for one page.</summary>
public readonly record struct DeviceRow(
    string Id, string Station, string Problem = "", int? Slot = null, double? PowerDbm = null, double? MarginDb = null)
{
    public static DeviceRow Of(DeviceView view) =>
        new(view.Id, view.Station, view.Problem, MarginDb: view.HasMarginDb ? view.MarginDb : null);

    public DeviceView ToMessage()
    {
        var view = new DeviceView { Id = Id, Station = Station, Problem = Problem };
        if (Slot is { } slot && PowerDbm is { } powerDbm)
        {
            (view.Slot, view.PowerDbm) = ((uint)slot, powerDbm);
        }

        if (MarginDb is { } marginDb)
        {
            view.MarginDb = marginDb;
        }

        return view;
    }
}
