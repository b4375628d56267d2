using IoTRan.Tests.Support;

namespace IoTRan.Tests.Adapters;

internal static class Secrets
{
    /// <summary>
    /// Looks in the programs' output, the silo's log and files, and all that the console's pages read.
    /// </summary>
    public static async Task AssertNowhereAsync(
        IEnumerable<string> secrets, SiloProcess silo, string network, string station, params string[] outputs)
    {
        string[] routes =
            ["", "/moves", "/audit", "/events", "/controls", "/status", "/stations", $"/station?station={station}"];
        List<string> texts = [.. outputs, silo.Program.Output, silo.Program.Errors];
        foreach (string route in routes.Select(route => $"/v1/networks/{network}{route}").Append("/metrics"))
        {
            await Patience.UntilAsync(async () =>
            {
                using HttpResponseMessage answer = await silo.Http.GetAsync(route);
                texts.Add(await answer.Content.ReadAsStringAsync());
                return answer.IsSuccessStatusCode;
            });
        }

        foreach (string file in Directory.GetFiles(silo.DataFolder, "iotran.db*"))
        {
            using var reader =
                new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            texts.Add(await reader.ReadToEndAsync());
        }

        Assert.All(secrets, secret =>
            Assert.DoesNotContain(texts, text => text.Contains(secret, StringComparison.OrdinalIgnoreCase)));
    }

    /// <summary>A key as hex, as Base64, and as a list of numbers.</summary>
    public static string[] FormsOf(byte[] key) =>
        [Convert.ToHexString(key), Convert.ToBase64String(key), string.Join(',', key), string.Join(", ", key)];
}
