using System.Collections.Concurrent;
using System.Text.Json;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;
using StreamJsonRpc.Reflection;

namespace Relational.Cli.Lsp;

/// <summary>
/// Reads and writes messages, and keeps the protocol's life cycle: nothing is served before <c>initialize</c> or after
/// <c>shutdown</c>. Doing that here, in reading order, spares every handler the check.
/// </summary>
internal sealed class LspChannel(Stream input, Stream output, IJsonRpcMessageFormatter formatter)
    : HeaderDelimitedMessageHandler(output, input, formatter)
{
    /// <summary>How long the answers that are still being worked out may hold up the end of the session.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource _allAnswered = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The requests without an answer, and one more until the input ends.</summary>
    private int _unanswered = 1;

    /// <summary>The server's own requests that the client has not answered.</summary>
    private readonly ConcurrentDictionary<RequestId, bool> _asked = [];

    private volatile bool _isInitialized;
    private RequestId _initialization;

    public bool IsShutDown { get; private set; }

    /// <summary>Notes what a message changes, before the client can have seen it.</summary>
    public void BeforeSending(JsonRpcMessage message)
    {
        if (message is JsonRpcRequest { IsResponseExpected: true } request)
        {
            _asked[request.RequestId] = true;
        }
        else if (message is IJsonRpcMessageWithId answer and not JsonRpcRequest && answer.RequestId == _initialization)
        {
            // After a failure the client may try again.
            _initialization = RequestId.NotSpecified;
            _isInitialized = message is JsonRpcResult;
        }
    }

    /// <summary>Notes that the answer to a request has been written.</summary>
    public void CountAnswer()
    {
        if (Interlocked.Decrement(ref _unanswered) == 0)
        {
            _allAnswered.TrySetResult();
        }
    }

    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (await ReadWellFormedAsync(cancellationToken) is { } message and not JsonRpcRequest { Method: "exit" })
        {
            if (await AdmitAsync(message, cancellationToken))
            {
                return message;
            }

            // The base class holds a message's bytes until it is told that they have been used.
            ((IJsonRpcMessageBufferManager)this).DeserializationComplete(message);
        }

        CountAnswer();
        await Task.WhenAny(_allAnswered.Task, Task.Delay(Grace, cancellationToken));
        return null;
    }

    /// <summary>
    /// A member of the wrong kind, such as a number for the method, is found only as the JSON is taken apart.
    /// </summary>
    private static bool IsInBody(Exception failure) => failure is JsonException or UnrecognizedJsonRpcMessageException
        || failure.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true;

    private async ValueTask<bool> AdmitAsync(JsonRpcMessage message, CancellationToken cancellation)
    {
        // The library ends the session at an answer to nothing.
        if (message is not JsonRpcRequest request)
        {
            return message is IJsonRpcMessageWithId answer && _asked.TryRemove(answer.RequestId, out _);
        }

        if (Refusal(request) is var (code, reason))
        {
            if (request.IsResponseExpected)
            {
                await WriteErrorAsync(request.RequestId, code, reason, cancellation);
            }

            return false;
        }

        Interlocked.Add(ref _unanswered, request.IsResponseExpected ? 1 : 0);
        if (request.Method == "initialize")
        {
            _initialization = request.RequestId;
            _isInitialized = true;
        }

        IsShutDown = request.Method == "shutdown";
        return true;
    }

    /// <summary>A bad body leaves the framing intact, so it gets an error and the session goes on.</summary>
    private async ValueTask<JsonRpcMessage?> ReadWellFormedAsync(CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await base.ReadCoreAsync(cancellation);
            }
            catch (Exception failure) when (IsInBody(failure))
            {
                await WriteErrorAsync(RequestId.Null, JsonRpcErrorCode.ParseError, failure.Message, cancellation);
            }
        }
    }

    private (JsonRpcErrorCode Code, string Reason)? Refusal(JsonRpcRequest request) => request.Method switch
    {
        _ when IsShutDown => (JsonRpcErrorCode.InvalidRequest, "the server has been shut down"),
        "initialize" when _isInitialized => (JsonRpcErrorCode.InvalidRequest, "the server is already initialized"),
        not "initialize" when !_isInitialized =>
            ((JsonRpcErrorCode)ErrorCode.ServerNotInitialized, "the first request must be initialize"),
        _ => null,
    };

    private ValueTask WriteErrorAsync(
        RequestId id, JsonRpcErrorCode code, string message, CancellationToken cancellation) =>
        WriteAsync(new JsonRpcError { RequestId = id, Error = new() { Code = code, Message = message } }, cancellation);
}
