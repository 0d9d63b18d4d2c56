using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;

namespace Relational.Erlang;

/// <summary>One <c>erl</c> process, and the requests that are waiting for it.</summary>
internal sealed class VmProcess : IDisposable
{
    private const int KeptErrorLength = 400;

    // The only code on the command line. It compiles the scripts, which come as the first packet.
    private const string Boot = """
        code:del_path("."),
        In = open_port({fd, 0, 1}, [in, binary, eof, {packet, 4}]),
        Split = fun Split([]) -> [];
                    Split(Tokens) ->
                        {Form, [Dot | Rest]} = lists:splitwith(fun(T) -> element(1, T) =/= dot end, Tokens),
                        [element(2, erl_parse:parse_form(Form ++ [Dot])) | Split(Rest)]
                end,
        Load = fun(Text) ->
                   {ok, Tokens, _} = erl_scan:string(binary_to_list(Text)),
                   Quickly = [no_copt, no_bool_opt, no_share_opt, no_bsm_opt, no_ssa_opt, no_postopt],
                   {ok, Module, Beam} = compile:noenv_forms(Split(Tokens), [report_errors | Quickly]),
                   code:load_binary(Module, "script", Beam)
               end,
        receive {In, {data, Scripts}} -> lists:foreach(Load, binary_to_term(Scripts)); {In, eof} -> halt(0) end,
        relational_bridge:serve(In, open_port({fd, 0, 1}, [out, binary])).
        """;

    private static readonly string[] Scripts =
    [
        "relational_bridge",
        "relational_reader",
        "relational_properties",
        "relational_runner",
    ];

    private readonly Process process;
    private readonly Thread errorReader;
    private readonly ConcurrentDictionary<int, TaskCompletionSource<byte[]?>> waiting = [];
    private readonly BlockingCollection<byte[]> outgoing = [];
    private volatile bool hasEnded;
    private string errors = "";
    private int requests;

    public VmProcess(string program)
    {
        // Idle schedulers would spin, and a `.erlang` file or a module in the working folder would be run.
        string[] arguments =
        [
            "+sbwt",
            "none",
            "+sbwtdcpu",
            "none",
            "+sbwtdio",
            "none",
            "+fnu",
            "+Bd",
            "-boot",
            "no_dot_erlang",
            "-noinput",
            "-eval",
            Boot.ReplaceLineEndings(" "),
        ];
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetDirectoryName(program),
            Environment = { ["ERL_CRASH_DUMP_SECONDS"] = "0" },
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception failure)
        {
            throw new ErlangVmException($"{program} could not be started: {failure.Message}");
        }

        errorReader = new Thread(ReadErrors) { IsBackground = true };
        errorReader.Start();
        outgoing.Add(
            ExternalTermWriter.Write(ErlangTerm.ListOf(Scripts.Select(ErlangVm.Script).Select(ErlangTerm.Text)))
        );
        new Thread(SendRequests) { IsBackground = true }.Start();
        new Thread(ReceiveReplies) { IsBackground = true }.Start();
    }

    public bool HasEnded => hasEnded;

    public bool HasAnswered { get; private set; }

    private static ReadOnlySpan<byte> Mark => "\0relational\0"u8;

    public byte[] Ask(ErlangTerm request, TimeSpan patience)
    {
        var number = Interlocked.Increment(ref requests);
        var reply = waiting[number] = new TaskCompletionSource<byte[]?>();
        outgoing.Add(ExternalTermWriter.Write(new ErlangTerm.Tuple([new ErlangTerm.Integer(number), request])));
        if (!hasEnded && !reply.Task.Wait(patience))
        {
            Note($"it did not answer in {patience.TotalSeconds:0} s");
            Stop();
        }

        return (reply.Task.IsCompleted ? reply.Task.Result : null) ?? throw Death();
    }

    public void Dispose()
    {
        Stop();
        outgoing.CompleteAdding();
    }

    private ErlangVmException Death()
    {
        // What it last said may still be on its way.
        errorReader.Join(TimeSpan.FromSeconds(5));
        return new ErlangVmException("the Erlang VM stopped" + (errors.Length > 0 ? $":{errors}" : ""));
    }

    private void ReadErrors()
    {
        try
        {
            while (process.StandardError.ReadLine() is { } line)
            {
                Note(line);
            }
        }
        catch (Exception failure) when (failure is IOException or InvalidOperationException)
        {
            // The process has been stopped, and there is no more to hear.
        }
    }

    private void Note(string? line)
    {
        if (!string.IsNullOrWhiteSpace(line))
        {
            var all = $"{errors} {line.Trim()}";
            errors = all[Math.Max(0, all.Length - KeptErrorLength)..];
        }
    }

    private void Stop()
    {
        hasEnded = true;
        process.Kill(entireProcessTree: !HasAnswered);
    }

    // A thread of its own, since a VM that hangs would block the writer.
    private void SendRequests()
    {
        var length = new byte[4];
        try
        {
            foreach (var packet in outgoing.GetConsumingEnumerable())
            {
                BinaryPrimitives.WriteInt32BigEndian(length, packet.Length);
                process.StandardInput.BaseStream.Write([.. length, .. packet]);
                process.StandardInput.BaseStream.Flush();
            }

            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // The reader sees the end too, and tells those who wait.
        }
    }

    private void ReceiveReplies()
    {
        using var output = new BufferedStream(process.StandardOutput.BaseStream);
        var header = new byte[8];
        try
        {
            while (SkipToMark(output))
            {
                output.ReadExactly(header);
                var reply = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4))];
                output.ReadExactly(reply);
                HasAnswered = true;
                if (waiting.TryRemove(BinaryPrimitives.ReadInt32BigEndian(header), out var asker))
                {
                    asker.TrySetResult(reply);
                }
            }
        }
        catch (IOException)
        {
            // It died in the middle of a reply.
        }

        hasEnded = true;
        foreach (var asker in waiting.Values)
        {
            asker.TrySetResult(null);
        }
    }

    private static bool SkipToMark(Stream output)
    {
        for (var matched = 0; matched < Mark.Length;)
        {
            var next = output.ReadByte();
            if (next < 0)
            {
                return false;
            }

            if (next != Mark[matched])
            {
                matched = 0;
            }

            matched += next == Mark[matched] ? 1 : 0;
        }

        return true;
    }
}
