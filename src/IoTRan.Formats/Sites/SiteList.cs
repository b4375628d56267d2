using IoTRan.Radio;

namespace IoTRan.Formats;

/// <summary>A file's sites in its own order, with unique ids, and what the user should know of how it was read.</summary>
public sealed record SiteList(IReadOnlyList<Site> Sites, IReadOnlyList<string> Warnings)
{
    public static SiteList Read(TextInput input)
    {
        FileRows<Site> file = SiteListReader.Parse(input);
        return new SiteList(file.Rows, [.. file.Warnings, .. input.Warnings]);
    }

    public static SiteList Read(string path, ReadOptions? options = null)
    {
        using var input = TextInput.Open(path, options);
        return Read(input);
    }

    public IReadOnlyList<Site> SitesAfterWarning(TextWriter error)
    {
        foreach (string warning in Warnings)
        {
            error.WriteLine($"Warning: {warning}");
        }

        return Sites;
    }
}
