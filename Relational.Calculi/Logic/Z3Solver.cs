using System.ComponentModel;
using System.Diagnostics;

namespace Relational.Calculi.Logic;

/// <summary>Sends implications to one z3 process, which lives as long as this object.</summary>
internal sealed class Z3Solver : ISolver, IDisposable
{
    private const int StepsPerQuery = 100;
    private const int QueryMilliseconds = 5_000;
    private const int MaxQuotedLength = 200;

    // z3 is told to give up on a query in half this time.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(2 * QueryMilliseconds);

    private readonly Process process;
    private readonly Task<string> errors;

    private Z3Solver(Process process)
    {
        this.process = process;
        errors = process.StandardError.ReadToEndAsync();
    }

    public static Z3Solver Start() => Start("z3", "-in", "-smt2");

    /// <exception cref="SolverException">z3 is missing, or does not answer two trivial questions rightly.</exception>
    public static Z3Solver Start(string executable, params string[] arguments)
    {
        var path = OutsidePrograms.Find(executable)
            ?? throw new SolverException("cannot start z3; put it on the PATH, or leave out --solver z3");
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Z3Solver solver;
        try
        {
            solver = new Z3Solver(Process.Start(start)!);
        }
        catch (Win32Exception failure)
        {
            var reason = new Win32Exception(failure.NativeErrorCode).Message;
            throw new SolverException($"cannot start z3 ({reason}); put it on the PATH, or leave out --solver z3");
        }

        try
        {
            solver.Greet();
            return solver;
        }
        catch (SolverException)
        {
            solver.Dispose();
            throw;
        }
    }

    public bool Implies(IReadOnlyList<Formula> hypotheses, Formula goal, Meter budget)
    {
        var denial = SmtLib.Denial(hypotheses, goal);
        budget.Spend(StepsPerQuery + denial.AsSpan().Count('\n'));
        return Ask(denial) is var reply and not "unknown" ? reply == "unsat" : throw new OutOfBudgetException();
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private static string Quoted(string text) =>
        $"'{string.Concat(text.Trim().Take(MaxQuotedLength).Select(c => char.IsControl(c) ? ' ' : c))}'";

    private void Greet()
    {
        if (Ask($"(set-option :timeout {QueryMilliseconds})\n") != "sat" || Ask("(assert false)\n") != "unsat")
        {
            throw new SolverException("z3 gave a wrong answer to a trivial question");
        }
    }

    private string Ask(string commands)
    {
        var exchange = Task.Run(() => Exchange($"(push 1)\n{commands}(check-sat)\n(pop 1)\n"));
        if (!exchange.Wait(Patience))
        {
            throw new SolverException($"z3 did not answer within {Patience.TotalSeconds} seconds");
        }

        return exchange.Result switch
        {
            "sat" or "unsat" or "unknown" => exchange.Result,
            null when errors.Wait(Patience) && errors.Result.Length > 0 =>
                throw new SolverException($"z3 stopped without an answer, saying {Quoted(errors.Result)}"),
            null => throw new SolverException("z3 stopped without an answer"),
            var other => throw new SolverException($"z3 answered {Quoted(other)} instead of sat or unsat"),
        };
    }

    private string? Exchange(string commands)
    {
        try
        {
            process.StandardInput.Write(commands);
            process.StandardInput.Flush();
            return process.StandardOutput.ReadLine()?.Trim();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
