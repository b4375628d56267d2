using System.IO.Pipelines;
using IoTRan.Formats;
using IoTRan.Tests.Support;

namespace IoTRan.Tests.Formats;

public sealed class LineReaderTests
{
    [Fact]
    public void Read_MixedLineEnds_NumbersLinesAsAnEditorDoes() => Assert.Equal(
        [new InputLine(1, "a"), new InputLine(3, "b"), new InputLine(4, "c"), new InputLine(5, "d", HasLineEnd: false)],
        Read("\uFEFFa\r\n\r\n b\rc\nd"));

    [Fact]
    public void Read_ManyReadsOfTheInput_GivesEveryLineOnceAndInOrder()
    {
        string[] written = [.. Enumerable.Range(0, 50_000).Select(number => $"line {number}")];

        Assert.Equal(written, Read(new string('\n', 200_000) + string.Join("\r\n", written)).Select(line => line.Text));
    }

    [Fact]
    public void Read_EndlessLine_IsRefusedAndTheNextIsRead()
    {
        List<InputLine> lines = Read(new string('x', InputLimits.LineBytes + 100) + "\nnext\n");

        Assert.Contains("longer than", lines[0].Fault);
        Assert.Equal(new InputLine(2, "next"), lines[1]);
    }

    [Fact]
    public async Task Read_PipeThatStaysOpen_GivesALineAsSoonAsItEnds()
    {
        var pipe = new Pipe();
        await pipe.Writer.WriteAsync("{}\n"u8.ToArray());

        using var input = new TextInput(pipe.Reader.AsStream(), "f");
        InputLine line = await Task.Run(() => LineReader.Read(input).First()).WaitAsync(Patience.Limit);

        Assert.Equal("{}", line.Text);
    }

    private static List<InputLine> Read(string text) => [.. LineReader.Read(Inputs.Of(text))];
}
