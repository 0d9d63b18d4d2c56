using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;
using Relational.Tests.EngineParts;

namespace Relational.Tests.KernelRules;

/// <summary>Makes the certificate for a goal that lies below some others.</summary>
internal delegate Certificate Forgery(Goal goal, List<Goal> above);

/// <summary>
/// Writes goals and evidence that no search would. Terms are written as types, in which <c>#N</c> and <c>#M</c> are
/// closed variables, <c>#X</c> is an open one, <c>#A</c> is a type variable, <c>#New</c> is the next closed one, and
/// <c>#f</c> is a value of the program. Tags such as <c>&lt;call&gt;</c> stand for what no type can say.
/// </summary>
internal sealed partial class Forge
{
    public const string Falsehood = "@ in BOT";
    private const int NextNumber = 5;

    private readonly Dictionary<string, Term> read = [];
    private readonly Workbench bench = new("""
        type Endless = @ -> Endless
        let id = $ x => x
        let pred = $ <succ> n => n
        let zero = $ _ => 0
        let first = $ x, _ => x
        let second = $ _, y => y
        let both = $ x => (($ 0 => 0)(x), ($ 1 => 1)(x))
        let never = loop($ self => $ n => self(n))
        let itself = loop($ self => $ _ => self)
        let copy = loop($ self => $ 0 => 0 $ <succ> n => <succ> self(n))
        let drain = loop($ self => $ 0 => 0 $ <succ> n => self(n))
        let omega = $ x => x |> ($ <stop> _ => @ $ y => y(y))
        let stuck = $ _ => @(@)
        let passer = loop($ self => $ _ => stuck(self))
        assume opaque : Nat -> Nat
        assume watched : Nat -> <true> @
        assume watcher : ALL[V ; V <: Nat ; if watched(V)] BOT
        assume poly : ALL[T] T -> T
        assume taker : (@ -> TOP) -> TOP
        let giver = loop($ self => $ _ => taker(self))
        """);

    public Terms Terms => bench.Terms;

    public Context Context => bench.Engine.Context;

    /// <summary>The same text gives the same term, though each lifting of a fixed point makes a new one.</summary>
    public Term this[string text] =>
        read.TryGetValue(text = text.Trim(), out var term)
            ? term
            : read[text] = Decode(bench.Type(Marked().Replace(text, "(<is_$1> @)")));

    public Function FunctionOf(string name) => (Function)bench.Value(name).Head;

    /// <summary>Reads <c>lower in upper</c>.</summary>
    public Bound Bound(string text) => new(this[text.Split(" in ")[0]], this[text.Split(" in ")[1]]);

    public Fact Fact(string text) => new(Bound(text));

    /// <summary>Reads <c>fact and fact |- claim and claim</c>.</summary>
    public Goal Goal(string text)
    {
        ImmutableArray<Bound> Side(Index side) =>
            [.. text.Split("|-")[side].Split(" and ").Where(each => each.Trim() != "").Select(Bound)];

        var facts = text.Contains("|-", StringComparison.Ordinal) ? Side(0) : [];
        return new Goal([.. facts.Select(fact => new Fact(fact))], Side(^1)) { NextNumber = NextNumber };
    }

    public bool Accepts(string goal, Forgery forgery) => Prove(Goal(goal), forgery) is not null;

    public Theorem? Prove(Goal goal, Forgery forgery) => LargeStack.Run(() =>
        Theorem.Of(new Checker(Terms, new Meter(limit: 1_000_000)), goal, forgery(goal, [])));

    /// <summary>The search's own evidence, for a goal that needs no step but a derivation.</summary>
    public Certificate Honest(Goal goal, List<Goal> above) =>
        new Certifier(bench.Engine).CertificateFor(goal, new Proof(goal, new Step.Derive(), []), above);

    /// <summary>
    /// Takes a step on the goal as it stands. The goals past those that have a forgery are proved honestly.
    /// </summary>
    public Forgery By(Step step, params Forgery[] children) => (goal, above) =>
    {
        var world = new World(bench.Engine, new Sequent(Context, goal));
        var evidence = new WorldEvidence(world, new Certifier(bench.Engine), new TypingEvidence(bench.Engine.Automata));
        var left = world.Apply(step, above, []) ?? [];
        return new Certificate([])
        {
            Simplified = goal,
            Sufficiency = WorldEvidence.None,
            Step = step,
            SideConditions = evidence.For,
            Children =
                [.. left.Select((each, at) => (children.ElementAtOrDefault(at) ?? Honest)(each, [.. above, goal]))],
        };
    };

    /// <summary>Makes the deductions, and says that the claims are then among the facts.</summary>
    public static Forgery Deducing(params Deduction[] deductions) => (goal, _) => new Certificate([.. deductions])
    {
        Simplified = goal with { Facts = [.. goal.Claims.Select(claim => new Fact(claim))], Claims = [] },
        Sufficiency = WorldEvidence.None,
    };

    /// <summary>Gives reasons for the claims in the order in which they are met. Any further one is decided.</summary>
    public Forgery Because(params Reason[] reasons) => Granting([], null, reasons);

    /// <summary>The same, with some claims left to another forgery.</summary>
    public Forgery Granting(string[] claims, Forgery? rest, params Reason[] reasons) => (goal, above) =>
    {
        var (simpler, unused) = (goal.Claiming(claims.Select(Bound)), new Queue<Reason>(reasons));
        var derived =
            WorldEvidence.None with { ReasonFor = _ => unused.TryDequeue(out var next) ? next : new Reason.Decided() };
        var certificate = rest?.Invoke(simpler, above) ?? new Certificate([]);
        return certificate with { Simplified = simpler, Sufficiency = derived };
    };

    public Citation Cite(Lemma? lemma, params (string Variable, string Value)[] instance) =>
        new(lemma, 0, instance.ToImmutableDictionary(each => this[each.Variable], each => this[each.Value]));

    public Lemma Lemma(string statement, Forgery forgery)
    {
        var goal = Goal(statement);
        var lemma = new Lemma(goal) { Theorem = Prove(goal, forgery) };
        Assert.True(lemma.IsProved);
        return lemma;
    }

    [GeneratedRegex(@"#(\w+)")]
    private static partial Regex Marked();

    private Term Decode(Term written)
    {
        var term = Terms.Map(written, Decode);
        return (term.Kind == Kind.Tag ? ((Label)term.Head).Text : "") switch
        {
            "is_N" => Terms.Variable(Kind.Closed, 1),
            "is_M" => Terms.Variable(Kind.Closed, 2),
            "is_X" => Terms.Variable(Kind.Open, 3),
            "is_A" => Terms.Variable(Kind.TypeVariable, 4),
            "is_New" => Terms.Variable(Kind.Closed, NextNumber),
            "is_Safe" => Terms.Safe,
            "is_Data" => Terms.Data,
            ['i', 's', '_', .. var name] => bench.Value(name),
            "not" => Terms.Not(term[0]),
            "call" => Terms.Call(term[0][0], term[0][1]),
            "returns" => Terms.Make(Symbol.Returns, term[0]),
            "image" => Terms.Make(Symbol.Image, term[0].Arguments),
            "total" => Terms.Make(Symbol.TotalArrow, term[0].Arguments),
            var name when Enum.TryParse<PrimitiveKind>(name, out var kind) => term[0].Kind == Kind.Pair
                ? Terms.Operation(kind, term[0][0], term[0][1])
                : Terms.Operator(new Primitive(kind, kind == PrimitiveKind.SetField ? "a" : "")),
            _ => term,
        };
    }
}
