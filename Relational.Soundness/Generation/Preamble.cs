using System.Collections.Immutable;

namespace Relational.Soundness.Generation;

/// <summary>Which <c>Nat</c>, <c>Bool</c> and <c>List</c> a program sees. The two kinds must mean the same.</summary>
internal enum BasicTypes
{
    Declared,
    Predeclared,
}

/// <summary>
/// The aliases and functions that generated programs may mention. A program holds only those that it does.
/// </summary>
internal static class Preamble
{
    private static readonly ImmutableArray<Snippet> BasicAliases =
    [
        new("type Nat = 0 | <succ> Nat"),
        new("type Bool = <true> @ | <false> @"),
        new("type List(T) = [] | <cons>(T, List(T))"),
    ];

    private static readonly ImmutableArray<Snippet> Aliases =
    [
        new("type Even = 0 | <succ> <succ> Even"),
        new("type Odd = <succ> Even"),
        new("type Rose(T) = (T, Forest(T)) type Forest(T) = List(Rose(T))"),
        new("type Ping = 0 | <succ> Pong | <a> Ping type Pong = <succ> Ping | <b> Pong"),
        new("type Maybe(T) = <none> @ | <some> T"),
        new("type Tree = <leaf> @ | <node>(Tree, Nat, Tree)"),
        new("type Stream(T) = @ -> (T, Stream(T))"),
        new("type Same = EXI[V] (V, V)"),
        new("type Leq = (EXI[Y] (0, Y)) | (EXI[X Y ; (X, Y) <: Leq] (<succ> X, <succ> Y))"),
        new("type Less = EXI[X Y ; (<succ> X, Y) <: Leq] (X, Y)"),
        new("type Twice = (0, 0) | (EXI[X Y ; (X, Y) <: Twice] (<succ> X, <succ> <succ> Y))"),
        new("type Length = ([], 0) | (EXI[L N ; (L, N) <: Length] (<cons>(TOP, L), <succ> N))"),
        new("type NoLonger = ([], TOP) | (EXI[A B ; (A, B) <: NoLonger] (<cons>(TOP, A), <cons>(TOP, B)))"),
    ];

    private static readonly ImmutableArray<Function> Functions =
    [
        new("not", "Bool -> Bool", "$ <true> @ => <false> @ $ <false> @ => <true> @"),
        new("isZero", "Nat -> Bool", "$ 0 => <true> @ $ _ => <false> @"),
        new("add", "(Nat, Nat) -> Nat", "loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))"),
        new("double", "Nat -> Nat", "loop($ self => $ 0 => 0 $ <succ> n => <succ> <succ> self(n))"),
        new("leq", "(Nat, Nat) -> Bool",
            "loop($ self => $ 0, _ => <true> @ $ _, 0 => <false> @ $ <succ> m, <succ> n => self(m, n))"),
        new("length", "List(TOP) -> Nat", "loop($ self => $ [] => 0 $ <cons>(_, xs) => <succ> self(xs))"),
        new("append", "ALL[A] (List(A), List(A)) -> List(A)",
            "loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))"),
        new("map", "ALL[A B] (A -> B) -> List(A) -> List(B)",
            "$ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))"),
        new("filter", "ALL[A] (A -> Bool) -> List(A) -> List(A)",
            "$ f => loop($ self => $ [] => [] $ <cons>(x, xs) => if f(x) then <cons>(x, self(xs)) else self(xs))"),
        new("fold", "ALL[A B] ((A, B) -> B) -> B -> List(A) -> B",
            "$ f => $ z => loop($ self => $ [] => z $ <cons>(x, xs) => f(x, self(xs)))"),
        new("id", "ALL[A] A -> A", "$ x => x"),
        new("twice", "ALL[A] (A -> A) -> A -> A", "$ f => $ x => f(f(x))"),
        new("compose", "ALL[A B C] (B -> C) -> (A -> B) -> A -> C", "$ f => $ g => $ x => f(g(x))"),
        new("onBoth", "ALL[A B] (ALL[C] C -> C) -> (A, B) -> (A, B)", "$ f => $ x, y => (f(x), f(y))"),
        new("spin", "TOP -> BOT", "loop($ self => $ x => self(x))"),
        new("recount", "Int -> Nat", "loop($ self => $ 0 => 0 $ n => self(n - 1) + 1)"),
        new("endsEven", "Int -> Bool", "loop($ self => $ 0 => true $ n => !self(n - 1))"),
        new("pred", "<succ> Nat -> Nat", "$ <succ> n => n"),
        new("halve", "Even -> Nat", "loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))"),
        new("head", "ALL[A] <cons>(A, TOP) -> A", "$ <cons>(x, _) => x"),
        new("zip", "ALL[A B] ([], []) | ([A], [B]) -> List((A, B))",
            "loop($ self => $ [], [] => [] $ <cons>(x, xs), <cons>(y, ys) => <cons>((x, y), self(xs, ys)))"),
    ];

    /// <summary>
    /// Puts before <paramref name="text"/> what it mentions, and hides some functions behind their types.
    /// </summary>
    public static string Complete(string text, BasicTypes basics = BasicTypes.Declared, Func<bool>? annotate = null)
    {
        var functions = Functions.Select(function => annotate?.Invoke() == true ? function.Annotated : function.Bare);
        Snippet[] offered = [.. basics == BasicTypes.Declared ? BasicAliases : [], .. Aliases, .. functions];
        return Snippet.Join(Snippet.NeededBy(text, offered)) + text;
    }

    public static BasicTypes RandomBasics(Dice dice) => dice.Percent(50) ? BasicTypes.Declared : BasicTypes.Predeclared;

    /// <summary>Calls that give a <paramref name="result"/> and are safe on all arguments of the right sorts.</summary>
    public static IEnumerable<Phrase> TotalCalls(Sort result, Sort other)
    {
        yield return new(result, "twice({0})({1})", new FunctionSort(result, result), result);
        var step = new FunctionSort(new PairSort(other, result), result);
        yield return new(result, "fold({0})({1})({2})", step, result, new ListSort(other));
        switch (result)
        {
            case ListSort list:
                yield return new(list, "append({0}, {1})", list, list);
                yield return new(list, "map({0})({1})", new FunctionSort(other, list.Element), new ListSort(other));
                yield return new(list, "filter({0})({1})", new FunctionSort(list.Element, Sort.Bool), list);
                break;
            case FunctionSort(var domain, var range):
                yield return new(
                    result, "compose({0})({1})", new FunctionSort(other, range), new FunctionSort(domain, other));
                break;
            case PairSort:
                yield return new(result, "onBoth(id)({0})", result);
                break;
            case var _ when result == Sort.Nat:
                yield return new(result, "add({0}, {1})", result, result);
                yield return new(result, "double({0})", result);
                yield return new(result, "length({0})", new ListSort(other));
                break;
            case var _ when result == Sort.Bool:
                yield return new(result, "not({0})", result);
                yield return new(result, "isZero({0})", Sort.Nat);
                yield return new(result, "leq({0}, {1})", Sort.Nat, Sort.Nat);
                break;
        }
    }

    /// <summary>
    /// Calls that give a <paramref name="result"/> and are stuck on some arguments of the right sorts.
    /// </summary>
    public static IEnumerable<Phrase> PartialCalls(Sort result)
    {
        yield return new(result, "head({0})", new ListSort(result));
        if (result == Sort.Nat)
        {
            yield return new(result, "pred({0})", result);
            yield return new(result, "pred({0})", result);
            yield return new(result, "halve({0})", result);
        }
        else if (result is ListSort(PairSort(var left, var right)))
        {
            yield return new(result, "zip({0}, {1})", new ListSort(left), new ListSort(right));
        }
    }

    private sealed class Function(string name, string type, string body)
    {
        public Snippet Bare { get; } = new($"let {name} = {body}");

        public Snippet Annotated { get; } = new($"let {name} : {type} = {body}");
    }
}
