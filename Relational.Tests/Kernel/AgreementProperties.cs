using CsCheck;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;
using Relational.Tests.EngineParts;
using Relational.Tests.Evaluation;

namespace Relational.Tests.KernelRules;

/// <summary>The kernel against the model and the evaluator, which share no code with it.</summary>
public class AgreementProperties
{
    private const string ManyWays = "[0 | 1 | 2, (0 as x) | (1 as x) | x, 0 | 1 | 2, 0 | 1 | 2 | 3]";

    private static readonly string[] Samples =
    [
        "@", "0", "1", "2", "3", "-1", "-2", "299", "300", "301", "-300", "<negative> 0", "<succ> @", "<succ> -1",
        "<zero> 0", "<a> 0", "<a> @", "<a> <a> 300", "<b> 1", "0, 0", "1, 300", "@, 1, 2", "<a> 0, -1", "{a = 0}",
        "{a = 300, b = 1}", "{left = 0, right = 0, a = 1}", "[]", "[1]", "[0, 1, 2, 0]", "[2, 1, 0, 3]", "$ x => x",
        "<succ> ($ x => x)", "0, $ x => x", "{a = 1, b = $ x => x}", "<true> @",
    ];

    private static readonly Value[] Values = Array.ConvertAll(Samples, Programs.ValueOf);

    [Fact]
    public void RegularTypesHoldWhatTheModelSays()
    {
        var (bench, model) = (new Workbench(), new ModelChecker());
        var regular = bench.Engine.Regular;
        Gen.Select(Types(3), Types(2), (kept, removed) => $@"({kept}) \ ({removed})").SampleSeeded(
            text =>
            {
                var (type, core) = (bench.Type(text), bench.Lower(text));
                bool IsIn(Value value) => model.Contains(core, value).Answer == ModelAnswer.Yes;

                Assert.All(
                    Values, value => Assert.Equal(IsIn(value), regular.IsSubtype(TermOf(bench.Terms, value), type)));
                var witness = regular.Witness(type);
                Assert.True(witness is null ? !Values.Any(IsIn) : !witness.IsValue || IsIn(ValueOf(witness)));
            },
            count: 250);
    }

    // Deciding the first type meets the second while it still counts as empty itself.
    [Fact]
    public void AValueThatIsFoundRestsOnNoProvisionalAnswer()
    {
        var bench = new Workbench("""
            type Wide = <w> TOP | @
            type Narrow = <w> None | @
            type None = (Narrow, @) \ (Wide, 0 | @)
            """);
        var regular = bench.Engine.Regular;

        Assert.False(regular.IsEmpty(regular.Meet(bench.Type("Narrow"), bench.Type("Wide"))));
        Assert.True(regular.IsEmpty(bench.Type("None")));
    }

    [Fact]
    public void ALiftedFunctionRunsAsItsText() => Paths.Array[1, 5].Select(string.Concat).SampleSeeded(
        text =>
        {
            var bench = new Workbench("let f = " + text);
            var evaluator = new Evaluator();
            var function = Assert.IsType<Returned>(evaluator.Evaluate(bench.Module.Scope.FindValue("f")!)).Value;
            var normaliser = new Normaliser(bench.Engine.Context, new Congruence(bench.Engine.Context));
            Assert.All(Values.Where(value => !value.HoldsFunction), argument =>
            {
                var lifted = normaliser.Reduce(bench.Terms.Call(bench.Value("f"), TermOf(bench.Terms, argument)));
                var returned = evaluator.Apply(function, argument) as Returned;
                Assert.Same(returned is null ? null : TermOf(bench.Terms, returned.Value), lifted.Value);
                Assert.Equal(returned is not null, lifted.IsSafe);
            });
        },
        count: 150);

    private static Gen<string> Paths => Gen.Select(
        Gen.Select(Gen.Int[0, 8], Binding(2), (die, pattern) => die == 0 ? ManyWays : pattern),
        AnyOf("", "", "if x == 0", "if x < 2", "if x != 1 && x != @", "if x", "if !(x == 300) || 1 / 0 == 1"),
        AnyOf(
            "x", "x", "x + 1", "7 / x", "x % -7", "-x * x", "x >= 1", "{x with a = 5}", "x :: []", "x ++ [1]",
            "[x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x]"),
        Gen.Int[0, 99],
        (pattern, guard, body, mark) => $" $ {pattern} {guard} => ({mark}, {body})");

    // Patterns that bind just x.
    private static Gen<string> Binding(int depth)
    {
        var plain = AnyOf("_", "_", "0", "1", "300", "@", "(0 | 1 | -1)", "<a> _", "<succ> _", "[]", "{a = _}");
        var leaf = Gen.Select(Gen.Bool, plain, (isBare, each) => isBare ? "x" : $"({each} as x)");
        if (depth == 0)
        {
            return leaf;
        }

        var part = Binding(depth - 1);
        var forms = AnyOf("<a> A", "<succ> A", "(A, P)", "(P, A)", "{a = A}", "(A :: P)", "(A | B)", "(A | B)");
        var formed = Gen.Select(forms, part, part, plain, Filled);
        return Gen.Select(Gen.Int[0, 2], leaf, formed, (die, simple, made) => die == 0 ? simple : made);
    }

    private static Gen<string> Types(int depth)
    {
        var leaf = AnyOf(
            "TOP", "BOT", "@", "Data", "Data", "0", "2", "300", "-300", "..", "0..", "1..300", "..-2", "-1..2", "300..",
            "Nat", "(LFP[R] 0 | <succ> <succ> R)", "(LFP[R] 1 | <succ> <succ> <succ> R | <a> R)");
        if (depth == 0)
        {
            return leaf;
        }

        var part = Types(depth - 1);
        var forms = AnyOf(
            "(A | B)", "(A | B)", "(A & B)", @"(A \ B)", @"(TOP \ A)", "(A, B)", "<a> A", "<succ> A", "<negative> A",
            "<zero> A", "{a: A}", "{left: A}", "{a = A}", "{a = A, b = B}", "List(A)");
        var formed = Gen.Select(forms, part, part, Gen.Const("P"), Filled);
        return Gen.Select(Gen.Int[0, 3], leaf, formed, (die, simple, made) => die == 0 ? simple : made);
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(at => texts[at]);

    private static string Filled(string form, string first, string second, string plain) => string.Concat(
        form.Select(letter => letter switch { 'A' => first, 'B' => second, 'P' => plain, _ => $"{letter}" }));

    // No regular type tells one function from another.
    private static Term TermOf(Terms terms, Value value) => value switch
    {
        UnitValue => terms.Unit,
        IntegerValue integer => terms.Numeral(integer.Number),
        TagValue tagged => terms.Tag(tagged.Tag, TermOf(terms, tagged.Body)),
        PairValue pair => terms.Pair(TermOf(terms, pair.Left), TermOf(terms, pair.Right)),
        RecordValue record => terms.Record(
            record.Labels.Zip(record.Fields, (label, field) => (terms.FieldLabel(label), TermOf(terms, field)))),
        _ => terms.Functions,
    };

    private static Value ValueOf(Term term) => term.Head switch
    {
        _ when term.Number is { } number => IntegerValue.Of(number),
        Label tag => TagValue.Create(tag.Text, ValueOf(term[0])),
        RecordSymbol record =>
            RecordValue.Create([.. record.Labels.Select(label => label.Text)], [.. term.Arguments.Select(ValueOf)]),
        { Kind: Kind.Pair } => new PairValue(ValueOf(term[0]), ValueOf(term[1])),
        _ => UnitValue.Instance,
    };
}
