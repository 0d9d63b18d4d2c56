using Relational.Evaluation;
using Relational.Refutation;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Refutation;

public class RefuterTests
{
    [Theory]
    [InlineData("Nat -> Nat = halve", "f(1) is stuck: no path matches 1")]
    [InlineData("Even -> Even = halve", "f(2) gives 1, which is not in Even")]
    [InlineData("41 = mul(6, 7)", "f is 42, which is not in 41")]
    [InlineData("Nat -> @ = $ 40 => pred(0) $ _ => @", "f(40) is stuck: no path matches 0")]
    [InlineData("Stream(Even) = from(0)", "f(@).right(@).left gives 1, which is not in Even")]
    [InlineData("List(Nat -> Nat) = [pred]", "f is [<function>], which is not in List(Nat -> Nat)")]
    [InlineData(
        "ALL[X ; X <: Nat] X -> EXI[Y ; (X, Y) <: Leq] Y = $ _ => 0",
        "f(1) gives 0, which is not in EXI[Y ; (X, Y) <: Leq] Y when X is 1")]
    public void AFaultIsExplainedInOneSentence(string claim, string explanation) =>
        Assert.Equal(explanation, Refute(claim, Effort.Quick).Explanation);

    [Theory]
    [InlineData("Nat -> @ = $ 9000 => 0 $ _ => @", "f(9000)")]
    [InlineData(
        "(List(Nat), List(Nat)) -> @ = $ a, b => (sort(a), b) |> ($ _, [3, 1, 4, 1] => 0 $ _ => @)",
        "f([], [3, 1, 4, 1])")]
    [InlineData("(Nat, Nat) -> <false> @ = $ a, b => equal(mul(<succ> <succ> a, <succ> <succ> b), 121)", "f(9, 9)")]
    [InlineData("List(Nat) -> Leq = $ l => length(sort(l)), 11", "f([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0])")]
    [InlineData("ALL[I L N ; (L, N) <: Length ; (I, N) <: Leq] (I, L) -> TOP = nth", "f(0, [])")]
    [InlineData("TOP -> @ = $ <x>(1, {k = [@]}) => 0 $ _ => @", "f(<x>(1, {k = [@]}))")]
    [InlineData(@"(Nat \ Even \ 1, TOP \ Nat) -> @ = $ _, <succ> _ => 0 $ _ => @", "f(3, <succ> <fresh1> @)")]
    [InlineData("{a: 0} -> @ = $ r => (r.a, r) |> ($ _, {b = 2} => 0 $ _ => @)", "f({a = 0, b = 2})")]
    [InlineData("(Nat, Bool) -> @ = $ _, <true> @ => spin(@) $ 33, _ => 0 $ _ => @", "f(33, <false> @)")]
    [InlineData("ALL[A B] A -> B -> B = $ x => $ y => x", "f(<fresh1> @)(<fresh2> @)")]
    [InlineData("({a: Nat, b: Nat} -> @) -> @ = $ g => g({a = 0})", "f($ {b = _} => @)")]
    [InlineData("((Nat -> Nat) -> Nat) -> Nat = $ g => g(pred)", "f($ x1 => x1(0))")]
    [InlineData("Church -> 0 | 1 = $ n => n($ k => <succ> k)(0)", "f($ x1 => $ x2 => x1(x1(x2)))")]
    [InlineData("(ALL[A] {id: A -> A}) -> 1 = $ r => r.id(0)", "f({id = $ x1 => x1})")]
    public void TheSmallestCounterexampleIsFound(string claim, string expression) =>
        Assert.Equal(expression, Refute(claim, Effort.Thorough).Expression);

    [Theory]
    [InlineData("Tree(Nat) -> Leq = $ t => size(t), 12")]
    [InlineData("(Sorted, Sorted) -> Sorted = append")]
    [InlineData("(Nat -> Nat, Nat) -> Same = $ g, n => g(g(g(n))), g(n)")]
    [InlineData("Stream(Nat) -> Leq = $ s => s(@).left, s(@).right(@).left")]
    [InlineData("Church -> Church = $ n => $ g => $ x => g(n(g)(g))")]
    [InlineData("{arg: Nat | Bool, run: (Nat -> @) | (Bool -> @)} -> @ = $ job => job.run(job.arg)")]
    public void OtherFalseClaimsAreRefuted(string claim) =>
        Assert.StartsWith("f(", Refute(claim, Effort.Thorough).Expression);

    [Theory]
    [InlineData("List(Nat) -> Sorted = sort")]
    [InlineData("List(TOP) -> Same = $ l => reverse(reverse(l)), l")]
    [InlineData("ALL[I L N ; (L, N) <: Length ; (<succ> I, N) <: Leq] (I, L) -> TOP = nth")]
    [InlineData("(Bool -> Bool, Bool) -> Same = $ g, b => g(g(g(b))), g(b)")]
    [InlineData("(ALL[A] A -> A) -> 0 = $ g => g(0)")]
    [InlineData("Church -> Nat = $ n => n($ k => <succ> k)(0)")]
    [InlineData("({a: 0} -> 0 | 1) & ({a: 0, b: 0} -> 1) -> 1 = $ g => let _ = g({a = 0}) in g({a = 0, b = 0})")]
    [InlineData("(Nat -> BOT) -> BOT = $ g => g(0)")]
    [InlineData("(Nat, Even & <succ> Even) -> @ = $ _ => pred(0)")]
    [InlineData("TOP -> BOT = spin")]
    public void ATrueClaimHasNoCounterexample(string claim) =>
        Assert.Null(Find($"let f : {claim}", Effort.Quick, budget: 8));

    [Theory]
    [InlineData("let a = <b> pred(0)", "a", "a is stuck: no path matches 0")]
    [InlineData("[pred(0)]", "[pred(0)]", "the final expression is stuck: no path matches 0")]
    public void AStuckDefinitionIsItsOwnCounterexample(string program, string expression, string explanation)
    {
        var found = Find(program, Effort.Quick)!;
        Assert.Equal((expression, explanation, true), (found.Expression, found.Explanation, found.IsDefinitionStuck));
        Assert.Equal("pred(0)", TextAt(found.Stuck!.Place));
    }

    [Theory]
    [InlineData("let a = pred(0) let b = a")]
    [InlineData("let a = pred(0) let f : Nat -> Nat = $ n => a")]
    [InlineData("assume g : Nat -> Nat let f : Nat -> 0 = $ n => g(n)")]
    public void AFaultThatIsNotThisDefinitionsIsNotReported(string program) => Assert.Null(Find(program, Effort.Quick));

    [Fact]
    public void TheStuckPlaceIsInTheProgram() =>
        Assert.Equal("$ 0 => @", TextAt(Refute("Nat -> @ = $ 0 => @", Effort.Quick).Stuck!.Place));

    [Fact]
    public void TheBudgetScalesTheSearch()
    {
        const string Program = "let f : Nat -> <false> @ = $ n => equal(n, 150)";
        Assert.Null(Find(Program, Effort.Quick, budget: 0.01));
        Assert.Equal("f(150)", Find(Program, Effort.Quick, budget: 200)?.Expression);
    }

    [Fact]
    public void ASearchCanBeCancelled() => Assert.Throws<OperationCanceledException>(() => Refuter.Find(
        Load("let f : Nat -> Nat = halve").Definitions[0], new CheckOptions(), Effort.Quick, new(canceled: true)));

    private static Counterexample? Find(string program, Effort effort, double budget = 1)
    {
        var module = Load(program);
        return Refuter.Find(module.Result ?? module.Definitions[^1], new CheckOptions { Budget = budget }, effort);
    }

    /// <summary>Finds a counterexample, and checks that its text parses and does what is said of it.</summary>
    private static Counterexample Refute(string claim, Effort effort)
    {
        var found = Find($"let f : {claim}", effort);
        Assert.NotNull(found);
        var outcome = Run($"let f : {claim} in {found.Expression}");
        var reported = found.Stuck is null
            ? Assert.IsType<Returned>(outcome).Value.ToString()
            : Assert.IsType<Stuck>(outcome).Describe();
        Assert.Contains(reported, found.Explanation[found.Expression.Length..], StringComparison.Ordinal);
        return found;
    }
}
