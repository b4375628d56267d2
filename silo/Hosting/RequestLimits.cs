using Google.Protobuf;
using Grpc.Core;
using IoTRan.Api.V1;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace IoTRan.Silo.Hosting;

/// <summary>
/// Bounds the memory that reading a request takes. The limits on its lists apply only afterwards, and by then an entry
/// of two bytes has become an object of up to two hundred.
/// </summary>
internal static class RequestLimits
{
    public const int LargestBytes = 16 << 20;

    /// <summary>For health and reflection, whose requests hold one name.</summary>
    public const int LargestOtherBytes = 16 << 10;

    public const int MostParsedBytes = 256 << 20;

    private const int LargestUnmeteredBytes = 1 << 20;
    private const int MostJsonObjects = 500_000;

    private static readonly Status TooLong =
        new(StatusCode.ResourceExhausted, $"The request's body is over {LargestBytes >> 20} MB once it is unpacked.");

    private static readonly Status TooMany = new(
        StatusCode.ResourceExhausted,
        $"The request's lists are too long: reading one may take {MostParsedBytes >> 20} MB of memory at most.");

    /// <exception cref="RpcException">It would take too much memory.</exception>
    public static T Parse<T>(byte[] payload)
    {
        T message = Activator.CreateInstance<T>();
        ((IMessage)message!).MergeFrom(new MeteredStream(payload));
        return message;
    }

    /// <summary>JSON is parsed only once it is whole, so its objects are counted first.</summary>
    /// <exception cref="RpcException">It would take too much memory.</exception>
    public static void CheckJson(ReadOnlySpan<byte> json)
    {
        if (json.Length > LargestBytes)
        {
            throw new RpcException(TooLong);
        }

        if (json.Count((byte)'{') > MostJsonObjects)
        {
            throw new RpcException(TooMany);
        }
    }

    /// <summary>Stands in for the generated class, in the endpoint's BindServiceMethod attribute.</summary>
    internal static class ForRadios
    {
        public static ServiceDescriptor Descriptor => RadioService.Descriptor;

        public static void BindService(ServiceBinderBase binder, RadioService.RadioServiceBase service) =>
            RadioService.BindService(new MeteringBinder(binder), service);
    }

    /// <inheritdoc cref="ForRadios"/>
    internal static class ForOperators
    {
        public static ServiceDescriptor Descriptor => OperatorService.Descriptor;

        public static void BindService(ServiceBinderBase binder, OperatorService.OperatorServiceBase service) =>
            OperatorService.BindService(new MeteringBinder(binder), service);
    }

    private sealed class MeteringBinder(ServiceBinderBase binder) : ServiceBinderBase
    {
        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) =>
            binder.AddMethod(Metered(method), handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) =>
            binder.AddMethod(Metered(method), handler);

        private static Method<TRequest, TResponse> Metered<TRequest, TResponse>(Method<TRequest, TResponse> method)
        {
            TRequest Read(DeserializationContext context) => context.PayloadLength <= LargestUnmeteredBytes
                ? method.RequestMarshaller.ContextualDeserializer(context)
                : Parse<TRequest>(context.PayloadAsNewBuffer());

            var requests = Marshallers.Create(method.RequestMarshaller.ContextualSerializer, Read);
            return new(method.Type, method.ServiceName, method.Name, requests, method.ResponseMarshaller);
        }
    }

    // The parser takes a few kilobytes at a time, on one thread, so what that allocates in between is the message.
    private sealed class MeteredStream(byte[] payload) : MemoryStream(payload)
    {
        private readonly long _lastAllowedByte = GC.GetAllocatedBytesForCurrentThread() + MostParsedBytes;

        public override int Read(byte[] buffer, int offset, int count) =>
            GC.GetAllocatedBytesForCurrentThread() <= _lastAllowedByte
                ? base.Read(buffer, offset, count)
                : throw new RpcException(TooMany);
    }
}
