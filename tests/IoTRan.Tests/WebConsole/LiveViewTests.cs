using System.Threading.Channels;
using Grpc.Core;
using IoTRan.Tests.Support;
using IoTRan.WebConsole.Live;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace IoTRan.Tests.WebConsole;

public sealed class LiveViewTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly Questions _asked = new();
    private readonly HtmlRenderer _renderer;

    public LiveViewTests()
    {
        // The probe asks the silo nothing, and goes nowhere.
        IServiceCollection services = new ServiceCollection().AddSingleton(new Viewer(null!, null!, null!));
        services.AddSingleton<TimeProvider>(_time).AddSingleton(_asked);
        _renderer = new HtmlRenderer(services.BuildServiceProvider(), NullLoggerFactory.Instance);
    }

    public void Dispose() => _renderer.Dispose();

    [Fact]
    public async Task AReplyThatComesAfterAnotherStationWasChosen_IsDropped()
    {
        Question first = await OpenAtAsync("a");
        first.Answer.SetResult("a1");
        await Patience.UntilAsync(() => first.View.Text == "a1");
        _time.Advance(TimeSpan.FromSeconds(1));
        Question late = await _asked.NextAsync();

        Question ofB = await ChooseAsync(first.View, "b");
        Assert.False(first.View.MayAct);
        late.Answer.SetResult("a2");
        ofB.Answer.SetResult("b1");

        await Patience.UntilAsync(() => first.View.MayAct);
        Assert.Equal("b1", first.View.Text);
        Assert.Equal(("a1", null), (late.Before, ofB.Before));
    }

    [Fact]
    public async Task WhileTheSiloFails_TheLastReadingStaysAsStale_ButNotForAnotherStation()
    {
        var outage = new RpcException(new Status(StatusCode.Unavailable, "Away."));
        Question first = await OpenAtAsync("a");
        first.Answer.SetResult("a1");
        await Patience.UntilAsync(() => first.View.MayAct);

        _time.Advance(TimeSpan.FromSeconds(1));
        (await _asked.NextAsync()).Answer.SetException(outage);
        await Patience.UntilAsync(() => !first.View.MayAct);
        Assert.Equal("a1", first.View.Text);

        (await ChooseAsync(first.View, "b")).Answer.SetException(outage);
        await Patience.UntilAsync(() => first.View.Text is null);
    }

    private static ParameterView At(string station) => ParameterView.FromDictionary(
        new Dictionary<string, object?> { ["Place"] = new Place("lab", "access") { Station = station } });

    private async Task<Question> OpenAtAsync(string station)
    {
        await _renderer.Dispatcher.InvokeAsync(() => _renderer.RenderComponentAsync<Probe>(At(station)));
        return await _asked.NextAsync();
    }

    private async Task<Question> ChooseAsync(Probe view, string station)
    {
        await _renderer.Dispatcher.InvokeAsync(() => view.SetParametersAsync(At(station)));
        return await _asked.NextAsync();
    }

    private sealed record Question(Probe View, string? Before, TaskCompletionSource<string> Answer);

    private sealed class Questions
    {
        public Channel<Question> All { get; } = Channel.CreateUnbounded<Question>();

        public Task<Question> NextAsync() => All.Reader.ReadAsync().AsTask().WaitAsync(Patience.Limit);
    }

    private sealed class Probe(Questions asked) : LiveView<string>
    {
        public string? Text => Shown;

        public bool MayAct => IsCurrent;

        protected override Task<string> ReadAsync(Place place, string? before)
        {
            var question = new Question(this, before, new());
            asked.All.Writer.TryWrite(question);
            return question.Answer.Task;
        }
    }
}
