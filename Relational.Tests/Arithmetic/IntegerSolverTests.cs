using System.Diagnostics;
using System.Numerics;
using Relational.Arithmetic;
using Relational.Kernel;
using Relational.Tests.Calculi;
using static Relational.Tests.Arithmetic.IntegerProblems;

namespace Relational.Tests.Arithmetic;

public class IntegerSolverTests
{
    private static readonly Polynomial A = Polynomial.Unknown(0), B = Polynomial.Unknown(1), C = Polynomial.Unknown(2);
    private static readonly Polynomial Q = Polynomial.Unknown(3), R = Polynomial.Unknown(4), S = Polynomial.Unknown(5);
    private static readonly Polynomial T = Polynomial.Unknown(6), N = Polynomial.Unknown(7), M = Polynomial.Unknown(8);
    private static readonly BigInteger Huge = BigInteger.Pow(10, 24);

    internal static readonly Dictionary<string, Disjunction[]> Impossible = new()
    {
        ["no case"] = [new Disjunction([])],
        ["parity"] = [Eq(N, 2 * A), Eq(N, (2 * B) + 1)],
        ["parity by inequalities"] = [Ge(N, 2 * A), Ge(2 * A, M), Ge(M, (2 * B) + 1), Ge((2 * B) + 1, N)],
        ["Pugh's thin region"] = [Between(27, (11 * A) + (13 * B), 45), Between(-10, (7 * A) - (9 * B), 4)],
        ["a thin prism"] = [Ge((3 * A) - (3 * B) + C, 1), Ge(2, (3 * A) - (3 * B) + (2 * C)), Ge(C, 0), Ne(C, 1)],
        ["coprime coins"] =
            [Eq((1000003 * A) + (999983 * B), (1000003L * 999983) - 1000003 - 999983), Ge(A, 0), Ge(B, 0)],
        ["huge coins"] = [Eq((Huge * A) + ((Huge + 1) * B), (Huge * Huge) - Huge - 1), Ge(A, 0), Ge(B, 0)],
        ["minutes"] = [Division(S, 3600, Q, R), Division(R, 60, M, T), Gt(M, 59)],
        ["seconds"] = [Division(S, 3600, Q, R), Division(R, 60, M, T), Division(S, 60, A, B), Ne(B, T)],
        ["nested quotients"] = [Division(S, Huge, Q, R), Division(Q, 7, M, T), Division(S, 7 * Huge, A, B), Ne(A, M)],
        ["middle"] = [Ge(B, A), Division(A + B, 2, Q, R), Gt(Q, B)],
        ["Gauss"] = [Eq(M, N - 1), Eq(2 * S, M * (M + 1)), Ne(2 * (S + N), N * (N + 1))],
        ["squares"] =
            [Eq(M, N - 1), Eq(6 * S, M * (M + 1) * ((2 * M) + 1)), Ne(6 * (S + (N * N)), N * (N + 1) * ((2 * N) + 1))],
        ["cubes"] = [Eq(M, N - 1), Eq(2 * T, M * N), Eq(S, T * T), Eq(Q, T + N), Ne(S + (N * N * N), Q * Q)],
        ["Gauss by division"] =
            [Division(N * (N - 1), 2, S, R), Division(N * (N + 1), 2, Q, T), Ne(S + N, Q)],
        ["a square"] = [Gt(0, A * A)],
        ["a square is at least its root"] = [Gt(A, A * A)],
        ["a shifted square"] = [Gt(0, ((2 * A) - (3 * B) + 7) * ((2 * A) - (3 * B) + 7))],
        ["no root of two"] = [Eq(A * A, 2)],
        ["growth"] = [Ge(A, 1), Ge(B, 1), Gt(A, A * B)],
        ["three factors"] = [Ge(A, 1), Ge(B, 1), Ge(C, 1), Gt(1, A * B * C)],
        ["no zero divisors"] = [Eq(A * B, 0), Ne(A, 0), Ne(B, 0)],
        ["monotone squares"] = [Between(0, A, B), Gt(A * A, B * B)],
        ["monotone products"] = [Between(0, A, C), Between(0, B, N), Gt(A * B, C * N)],
        ["monotone through a third"] = [Between(A, C, B), Ge(N, 0), Gt(A * N, B * N)],
        ["remainder"] = [Gt(B, 0), Division(A, B, Q, R), Ge(R, B)],
        ["quotient is natural"] = [Ge(A, 0), Ge(B, 1), Division(A, B, Q, R), Gt(0, Q)],
        ["quotient is smaller"] = [Ge(A, 0), Ge(B, 1), Division(A, B, Q, R), Gt(Q, A)],
        ["division is a function"] = [Division(A, B, Q, R), Division(A, B, S, T), Ne(R, T)],
        ["a divisor more"] = [Ge(B, 1), Division(A, B, Q, R), Division(A + B, B, S, T), Ne(R, T)],
        ["odd squares"] = [Eq(N, (2 * Q) + 1), Eq(N * N, 2 * S)],
        ["neighbours"] = [Division(N, 2, S, T), Eq(N * (N + 1), (2 * Q) + 1)],
        ["a volume"] = [Between(0, A, 100), Between(-100, B, 0), Between(1, C, 100), Gt(-1000000, A * B * C)],
        ["exact division"] = [Division(A * B, B, Q, R), Ne(Q, A)],
        ["index in a matrix"] = [Between(0, A, N - 1), Between(0, B, M - 1), Ge((A * M) + B, N * M)],
        ["factorial"] = [Ge(N, 1), Ge(S, 1), Eq(T, N * S), Gt(N, T)],
        ["exponents add"] = [Eq(S, Q * R), Eq(T, B * S), Eq(C, B * Q), Ne(T, C * R)],
        ["Bernoulli"] = [Ge(A, 0), Ge(N, 0), Ge(S, 1 + (N * A)), Gt(1 + ((N + 1) * A), (1 + A) * S)],
    };

    internal static readonly Dictionary<string, Disjunction[]> Possible = new()
    {
        ["nothing"] = [],
        ["one in a million"] = [Eq((3 * N) - 17, 2999983)],
        ["a wider region"] = [Between(24, (11 * A) + (13 * B), 45), Between(-10, (7 * A) - (9 * B), 4)],
        ["Bezout"] = [Eq(((Huge + 7) * A) - (((3 * Huge) + 1) * B), 1), Ge(A, Huge)],
        ["remainders"] = [Eq(N, (1000003 * A) + 5), Eq(N, (999983 * B) + 7), Eq(N, (10007 * C) + 1), Ge(N, 0)],
        ["a narrow cone"] = [Ge(1000001 * A, (1000000 * B) + 1), Ge(1000001 * B, (1000002 * A) + 1)],
        ["factors"] = [Eq(A * B, 391), Gt(A, 1), Gt(B, A)],
        ["a large root"] = [Eq(A * A, 1522756)],
        ["a cube root"] = [Eq(A * A * A, 1000000)],
        ["a large product"] = [Gt(A * B, Huge), Gt(A, B)],
        ["Pythagoras"] = [Eq((A * A) + (B * B), C * C), Gt(A, 0), Gt(B, 0), Gt(C, 0)],
        ["a negative quotient"] = [Ge(B, 1), Division(A, B, Q, R), Gt(Q, A), Gt(R, 2)],
    };

    public static TheoryData<string> Names => [.. Impossible.Keys, .. Possible.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AKnownProblemIsDecided(string name) => Assert.Equal(
        Possible.ContainsKey(name) ? "sat" : "unsat", Decide(Possible.GetValueOrDefault(name) ?? Impossible[name]));

    [Z3Fact]
    public void LinearProblemsAreAllDecidedAsZ3Does() => CompareWithZ3(degree: 1, count: 600, mostUnknown: 0);

    [Z3Fact]
    public void NonlinearProblemsAreMostlyDecidedAsZ3Does() => CompareWithZ3(degree: 2, count: 200, mostUnknown: 10);

    [Fact]
    public void AQuestionLeavesTheBaseAsItWas()
    {
        var random = new Random(3);
        for (var round = 0; round < 40; round++)
        {
            var solver = new IntegerSolver(NewMeter());
            var common = RandomProblem(random, 5, 4, 5, 1);
            Array.ForEach(common, solver.Assert);
            foreach (var question in RandomProblem(random, 7, 20, 9, 1))
            {
                solver.SolveWith(question, allowance: random.Next(40));
                Assert.Equal(Decide([.. common, question]), Confirm([.. common, question], solver.SolveWith(question)));
            }

            Assert.Equal(common, solver.Problem);
        }
    }

    [Fact]
    public void ASmallModelIsTheLeast()
    {
        var solver = new IntegerSolver(NewMeter());
        solver.Assert(Eq((7 * A) - (11 * B), 1000));
        solver.Assert(Ne(C, A));
        var model = Assert.IsType<IntegerAnswer.Satisfiable>(solver.SolveSmall()).Model;
        Assert.Equal<BigInteger>([58, -54, 0], [model[0], model[1], model[2]]);
    }

    [Fact]
    public void AHardProblemEndsWithinItsAllowance()
    {
        var meter = NewMeter();
        Disjunction[] fermat = [Eq((A * A * A) + (B * B * B), C * C * C), Gt(A, 0), Gt(B, 0)];
        Assert.IsType<IntegerAnswer.Unknown>(IntegerSolver.Solve(fermat, meter, 5000));
        Assert.InRange(meter.Steps, 5000, 7000);
    }

    private static void CompareWithZ3(int degree, int count, int mostUnknown)
    {
        var random = new Random(degree);
        int[] steepness = degree == 1 ? [2, 9, 100, 1_000_000] : [2, 5];
        var problems = Enumerable.Range(0, count).Select(i => RandomProblem(
            random, random.Next(2, 7), random.Next(2, 10), steepness[i % steepness.Length], degree)).ToList();
        var ours = problems.ConvertAll(Decide);
        var theirs = AskZ3(problems);
        Assert.Equal(count, theirs.Length);
        Assert.All(ours.Zip(theirs), pair => Assert.True(
            pair.First == pair.Second || pair.First == "unknown" || pair.Second == "unknown"));
        Assert.InRange(ours.Count(answer => answer == "unknown"), 0, mostUnknown);
        Assert.InRange(theirs.Count(answer => answer == "unknown"), 0, count / 5);
        Assert.InRange(ours.Count(answer => answer == "unsat"), count / 5, count * 4 / 5);
    }

    private static string[] AskZ3(List<Disjunction[]> problems)
    {
        var script = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(script, [
                .. Enumerable.Range(0, 7).Select(unknown => $"(declare-const x{unknown} Int)"),
                .. problems.Select(problem => $"(push){ToSmtLib(problem)}"
                    + "(set-option :rlimit 20000)(check-sat)(set-option :rlimit 0)(pop)")]);
            var start = new ProcessStartInfo("z3", ["-smt2", "-T:60", script]) { RedirectStandardOutput = true };
            using var z3 = Process.Start(start)!;
            return z3.StandardOutput.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        }
        finally
        {
            File.Delete(script);
        }
    }
}
