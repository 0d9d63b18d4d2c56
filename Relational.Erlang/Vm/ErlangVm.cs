using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>The VM is missing, has died or does not answer. The message is for the user.</summary>
internal sealed class ErlangVmException(string message) : Exception(message);

/// <summary>
/// The Erlang VM of one run, for any thread. It starts when it is first asked something, and again after it has died.
/// </summary>
/// <param name="program">The full path of <c>erl</c>.</param>
/// <param name="folders">Where it looks for modules that OTP does not have.</param>
internal sealed class ErlangVm(string program, ImmutableArray<string> folders) : IDisposable
{
    public const string Missing =
        "`erl` is not on the PATH; install Erlang/OTP 25 or later (on Debian and Ubuntu: apt install erlang-base)";

    private readonly Lock gate = new();
    private VmProcess? process;
    private int starts;

    /// <summary>How long one request may take.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(Budgets.VmSeconds);

    /// <summary>
    /// Gives a number that changes when the VM is started again, and so has forgotten what it had loaded.
    /// </summary>
    public int Start()
    {
        lock (gate)
        {
            Running();
            return starts;
        }
    }

    public static string Script(string name)
    {
        using var reader = new StreamReader(typeof(ErlangVm).Assembly.GetManifestResourceStream(name + ".erl")!);
        return reader.ReadToEnd();
    }

    /// <exception cref="ErlangVmException">There is no answer.</exception>
    public byte[] AskForBytes(ErlangTerm request) => Running().Ask(request, Patience);

    /// <inheritdoc cref="AskForBytes"/>
    public ErlangTerm Ask(ErlangTerm request) => Decode(AskForBytes(request));

    public static ErlangTerm Decode(byte[] reply)
    {
        var answer = ExternalTermReader.Read(reply);
        return answer.Label == "ok"
            ? answer.Elements[1]
            : throw new ErlangVmException($"the Erlang VM could not do what was asked: {answer.Elements[1].Utf8}");
    }

    public void Dispose() => process?.Dispose();

    private VmProcess Running()
    {
        lock (gate)
        {
            if (process is null || (process.HasEnded && process.HasAnswered && starts < Budgets.VmStarts))
            {
                process?.Dispose();
                process = new VmProcess(program);
                starts++;
                process.Ask(ErlangTerm.Tagged("search", ErlangTerm.ListOf(folders.Select(ErlangTerm.Text))), Patience);
            }

            return process;
        }
    }
}
