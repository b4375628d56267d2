using Grpc.Core;
using IoTRan.Radio;
using IoTRan.WebConsole.Demo;
using MudBlazor;

namespace IoTRan.WebConsole.Live;

/// <summary>
/// Carries out what a user asks for, and says what came of it. An order is a whole request, made when its control was
/// drawn, so it can be about nothing but what the control showed.
/// </summary>
public sealed class Orders(Viewer viewer, IDemo demo, ISnackbar messages)
{
    private const string NoChange = "No change, as it was so already.";
    private const int GoodNewsMs = 5000;
    private const int OtherNewsMs = 15000;

    /// <summary>Runs it, and gives the reason if it is refused or fails.</summary>
    public static async Task<string?> TryAsync(Func<Task> action)
    {
        try
        {
            await action();
            return null;
        }
        catch (RpcException failure)
        {
            return failure.Status.Detail;
        }
        catch (Exception failure) when (failure is BadInputException or IOException or HttpRequestException)
        {
            return failure.Message;
        }
    }

    public async Task SendAsync(object order)
    {
        string? failure = await TryAsync(() => order switch
        {
            ChangeControlsRequest request => ChangeAsync(request),
            ChangeMovesRequest request => ChangeAsync(request),
            DemoChange change => ChangeAsync(change),
            _ => throw new ArgumentException($"{order.GetType()} is no order.", nameof(order)),
        });
        if (failure is not null)
        {
            Tell(Tone.Bad, failure);
        }

        viewer.Refresh();
    }

    public void Tell(Tone tone, params IEnumerable<string> lines) => messages.Add(
        string.Join('\n', lines),
        tone.ToSeverity(),
        shown => shown.VisibleStateDuration = tone == Tone.Good ? GoodNewsMs : OtherNewsMs);

    private async Task ChangeAsync(ChangeControlsRequest request)
    {
        ChangeControlsResponse done = await viewer.Silo.ChangeControlsAsync(request);
        List<string> remarks = [.. done.Warnings];
        if (!done.InForce)
        {
            remarks.Add(done.Waiting.Length > 0
                ? $"Not yet in force: {done.Waiting}."
                : "Some stations have yet to hear of it.");
        }

        Tell(remarks.Count > 0 ? Tone.Warning : Tone.Good, [done.Changed ? Sentence(done.What) : NoChange, .. remarks]);
    }

    private async Task ChangeAsync(ChangeMovesRequest request)
    {
        ChangeMovesResponse done = await viewer.Silo.ChangeMovesAsync(request);
        Tell(Tone.Good, done.What.Select(Sentence).DefaultIfEmpty(NoChange));
    }

    private async Task ChangeAsync(DemoChange change)
    {
        await (viewer.CanChange ? demo.ChangeAsync(change) : throw Calls.Refusal("A viewer can change nothing."));
        Tell(Tone.Good, change.Outcome());
    }
}
