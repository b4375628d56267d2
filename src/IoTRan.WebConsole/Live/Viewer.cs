using System.Globalization;
using System.Security.Claims;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace IoTRan.WebConsole.Live;

/// <summary>One open page: who looks at it, from which time zone, and where it is.</summary>
public sealed class Viewer(IOperatorCalls calls, SharedReads reads, NavigationManager navigation)
{
    private DateTimeZone _zone = DateTimeZone.Utc;
    private ClaimsPrincipal _user = new();

    /// <summary>What is shown may be out of date, so the views should read it again at once.</summary>
    public event Action? Outdated;

    public string Name => _user.Identity?.Name ?? "";

    public bool CanChange => calls.MayChange(_user);

    /// <summary>A tab that nobody can see costs the silo nothing.</summary>
    public bool IsWatching { get; set; } = true;

    /// <summary>The one that views show until the user chooses a channel, so that all of them show the same.</summary>
    public uint? UsualChannel { get; set; }

    public OperatorService.OperatorServiceClient Silo
    {
        get => field ?? throw new InvalidOperationException("The page has not started.");
        private set;
    }

    public Place Place => Place.Of(navigation.ToBaseRelativePath(navigation.Uri));

    public void Start(ClaimsPrincipal user, string timeZone)
    {
        _user = user;
        _zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(timeZone) ?? DateTimeZone.Utc;
        Silo = new(calls.As(user).Intercept(reads));
    }

    public void Refresh() => Outdated?.Invoke();

    /// <summary>Changes a choice within the view, which Back does not undo.</summary>
    public void Choose(Func<Place, Place> change) => navigation.NavigateTo(change(Place).Href, replace: true);

    public void GoTo(Place place) => navigation.NavigateTo(place.Href);

    public string DateAndTime(long unixMs) => Instant.FromUnixTimeMilliseconds(unixMs).InZone(_zone)
        .ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
