using System.Text;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using IoTRan.Formats;
using IoTRan.Radio;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;

namespace IoTRan.Silo.Hosting;

/// <summary>
/// Reads each REST request before gRPC's transcoding does. That drops what it does not know, so a misspelt "station"
/// would block a channel in the whole network, and a misspelt "dry_run" would apply a file.
/// </summary>
internal static class StrictRest
{
    private const string WholeRequest = "*";
    private const string BodyName = "body";

    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { } route)
        {
            try
            {
                await CheckAsync(context.Request, route.MethodDescriptor.InputType, route.HttpRule.Body);
            }
            catch (Exception failure) when (FailureInterceptor.StatusOf(failure) is { } status)
            {
                await Refusal(status).ExecuteAsync(context);
                return;
            }
        }

        await next(context);
    }

    /// <exception cref="BadInputException">A parameter is not among these, or has a bad value.</exception>
    public static void CheckQuery(HttpRequest request, params FieldDescriptor[] known) =>
        RestRequests.CheckQuery(request.Query.Select(each => (each.Key, each.Value.ToArray())), known);

    /// <summary>In the shape that transcoding gives its own.</summary>
    public static IResult Refusal(Status status) => Results.Json(
        new { code = (int)status.StatusCode, message = status.Detail },
        statusCode: status.StatusCode switch
        {
            StatusCode.InvalidArgument or StatusCode.FailedPrecondition => StatusCodes.Status400BadRequest,
            StatusCode.NotFound => StatusCodes.Status404NotFound,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status500InternalServerError,
        });

    private static async Task CheckAsync(HttpRequest request, MessageDescriptor type, string bodyField)
    {
        bool IsInQuery(FieldDescriptor field) =>
            bodyField != WholeRequest && field.Name != bodyField && !request.RouteValues.ContainsKey(field.Name);

        CheckQuery(request, [.. type.Fields.InDeclarationOrder().Where(IsInQuery)]);

        // Transcoding refuses any other type of content.
        if (bodyField.Length > 0 && request.HasJsonContentType())
        {
            MessageDescriptor bodyType = bodyField == WholeRequest ? type : type.FindFieldByName(bodyField).MessageType;
            using var input = new TextInput(await UnpackAsync(request), BodyName);
            byte[] plain = Encoding.UTF8.GetBytes(JsonFormatter.Default.Format(RestRequests.ReadBody(input, bodyType)));
            request.Body = new MemoryStream(plain);
            request.ContentLength = plain.Length;
            request.ContentType = "application/json";
        }
    }

    private static async Task<MemoryStream> UnpackAsync(HttpRequest request)
    {
        var sent = new MemoryStream();
        await request.Body.CopyToAsync(sent, request.HttpContext.RequestAborted);
        sent.Position = 0;
        using var input = new TextInput(sent, BodyName);
        return new MemoryStream(input.ReadAll(RequestLimits.CheckJson).ToArray());
    }
}
