using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Relational.Cli.Lsp;

/// <summary>JSON-RPC, set up so that the native build can run it and the client never gets a stack trace.</summary>
internal sealed class LspConnection(LspChannel channel) : JsonRpc(channel)
{
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Every type comes from the generated context.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Every type comes from the generated context.")]
    public static SystemTextJsonFormatter CreateFormatter() => new()
    {
        JsonSerializerOptions = new JsonSerializerOptions(ProtocolJson.Default.Options)
        {
            TypeInfoResolver = JsonTypeInfoResolver.Combine(ProtocolJson.Default, new RequestIdJson()),
        },
    };

    /// <summary>
    /// Serves a method whose parameters are one object. Handlers start in the order of their messages.
    /// </summary>
    public void Handle(string method, Delegate handler) => AddLocalRpcMethod(
        handler.Method,
        handler.Target,
        new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true });

    /// <summary>Serves a method that has no parameters.</summary>
    public void Handle(string method, Action handler) => AddLocalRpcMethod(method, handler);

    /// <summary>Sends a notification, unless the client has gone.</summary>
    public Task TellAsync(string method, object parameters) =>
        IgnoringFailureAsync(() => NotifyWithParameterObjectAsync(method, MembersOf(parameters), null));

    /// <summary>Sends a request whose answer does not matter.</summary>
    public Task AskAsync(string method, object? parameters = null) =>
        IgnoringFailureAsync(
            () => InvokeWithParameterObjectAsync<JsonElement>(method, MembersOf(parameters), null, default));

    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception) => new()
    {
        Code = exception switch
        {
            LocalRpcException refusal => (JsonRpcErrorCode)refusal.ErrorCode,
            JsonException or RpcArgumentDeserializationException => JsonRpcErrorCode.InvalidParams,
            OperationCanceledException => JsonRpcErrorCode.RequestCanceled,
            _ => JsonRpcErrorCode.InternalError,
        },
        Message = exception.Message,
    };

    /// <summary>The library attaches .NET exceptions to some errors of its own, which no client can use.</summary>
    protected override async ValueTask SendAsync(JsonRpcMessage message, CancellationToken cancellationToken)
    {
        (message as JsonRpcError)?.Error?.Data = null;
        channel.BeforeSending(message);
        await base.SendAsync(message, cancellationToken);
        if (message is not JsonRpcRequest)
        {
            channel.CountAnswer();
        }
    }

    /// <summary>Given an object, the library would find its members by reflection.</summary>
    private static Dictionary<string, object?>? MembersOf(object? parameters) => parameters is null
        ? null
        : JsonSerializer.SerializeToElement(parameters, parameters.GetType(), ProtocolJson.Default)
            .EnumerateObject()
            .ToDictionary(member => member.Name, object? (member) => member.Value);

    private static async Task IgnoringFailureAsync(Func<Task> send)
    {
        try
        {
            await send();
        }
        catch (Exception failure) when (
            failure is RemoteRpcException or ObjectDisposedException or IOException or OperationCanceledException)
        {
            // A client that has left or declines needs nothing more from us.
        }
    }
}
