using System.IO.Pipelines;
using System.Text;
using IoTRan.Formats;
using IoTRan.Radio;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Formats;

public sealed class DecodingTests
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly string[] Names =
    [
        "Zürich", "Genève", "Besançon", "Tromsø", "Logroño", "Città", "Süß", "ÄÖÜ", "Järvenpää", "Conceição", "Œuvre",
        "O’Neil", "€", "µ", "47°22'", "1\u00a0234",
    ];

    [Fact]
    public void FewNames_AsUtf8OrAsASpreadsheetSavesThem_KeepTheirAccents()
    {
        foreach (string text in Names.SelectMany(_ => Names.Append(""), (one, other) => $"id;x\n{one};1\n{other}"))
        {
            Assert.Equal(text, Inputs.Of(Encoding.UTF8.GetBytes(text)).ReadAllText());
            Assert.Equal(text, Inputs.Of(Western.GetBytes(text)).ReadAllText());
        }
    }

    [Fact]
    public void Utf8_InAnyScriptAndCutAnywhere_IsReadWithoutAWarning()
    {
        var random = new Random(1);
        string[] words = [.. Names, "東京", "Тула", "Łódź", "서울", "ก", "😀", ",", "\n"];
        foreach (int count in new[] { 1, 2, 3, 5, 200, 30_000 })
        {
            string text = string.Concat(random.GetItems(words, count));
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            using TextInput input = count <= 200 ? Inputs.Trickled(bytes) : Inputs.Of(bytes);

            Assert.Equal(text, input.ReadAllText());
            Assert.Empty(input.Warnings);
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void ByteOrderMark_NamesTheEncoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        using TextInput input = Inputs.Of([.. encoding.GetPreamble(), .. encoding.GetBytes("id\nZürich")]);

        Assert.Equal("id\nZürich", input.ReadAllText());
        Assert.Equal(encoding.WebName, input.Text.Encoding.WebName);
    }

    [Fact]
    public void LineEnds_CutAnywhere_AreEachOneNewline() =>
        Assert.Equal("a\n\nb\nc\n\nd\n", Inputs.Trickled("a\r\n\r\nb\rc\n\rd\r\n"u8.ToArray()).ReadAllText());

    [Fact]
    public void ChosenEncoding_OverrulesTheDetector()
    {
        using TextInput input = Inputs.Trickled("Zürich"u8.ToArray(), new ReadOptions { Encoding = Western });

        Assert.Equal("ZÃ¼rich", input.ReadAllText());
    }

    [Fact]
    public void Utf16WithNoMark_IsRefusedWithItsRemedy()
    {
        using TextInput input = Inputs.Of(Encoding.Unicode.GetBytes("id,x,y\na,1,2\n"));

        var refusal = Assert.Throws<BadInputException>(() => SiteListReader.Parse(input));

        Assert.Contains("--encoding utf-16", refusal.Message);
    }

    [Fact]
    public async Task LivePipe_GivesEachLineAtOnce_AndNoiseSpoilsNoLaterOne()
    {
        var pipe = new Pipe();
        using var input = new TextInput(pipe.Reader.AsStream(), "f");
        using IEnumerator<InputLine> lines = LineReader.Read(input).GetEnumerator();
        async Task<string> SendAsync(byte[] line)
        {
            await pipe.Writer.WriteAsync((byte[])[.. line, (byte)'\n']);
            Assert.True(await Task.Run(lines.MoveNext).WaitAsync(Patience.Limit));
            return lines.Current.Text;
        }

        Assert.Equal("{}", await SendAsync("{}"u8.ToArray()));
        Assert.Equal("ÿþ", await SendAsync([0xff, 0xfe]));
        Assert.Equal("Genève", await SendAsync("Genève"u8.ToArray()));
    }
}
