using Relational.Erlang;
using Relational.Evaluation;
using Relational.Inference;

namespace Relational.Tests.Erlang;

/// <summary>
/// Runs expressions on the VM, and holds the lowering to what happened. Where the lowered program can be run, it must
/// end in the same way. Where it calls an unknown function, the automata must allow what the VM did.
/// </summary>
public sealed class ErlangDifferenceTests : IDisposable
{
    private const string Inlined =
        "+/2 -/2 */2 div/2 rem/2 not/1 and/2 or/2 xor/2 hd/1 tl/1 length/1 element/2 setelement/3 "
        + "tuple_size/1 is_record/3 =:=/2 =/=/2 ==/2 /=/2 </2 >/2 =</2 >=/2 "
        + "is_atom/1 is_binary/1 is_bitstring/1 is_boolean/1 "
        + "is_float/1 is_function/1 is_integer/1 is_list/1 is_map/1 is_number/1 is_pid/1 is_tuple/1 "
        + "error/1 throw/1 exit/1";

    // RELATIONAL_ERLANG_CASES=20 makes twenty times as many.
    private static readonly int Scale = int.TryParse(
        Environment.GetEnvironmentVariable("RELATIONAL_ERLANG_CASES"),
        out var scale
    )
        ? scale
        : 1;

    private readonly ErlangFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ErlangFact]
    public void EachModelledBuiltInDoesWhatTheVmDoes() =>
        Compare(code =>
        {
            var models = code
                .Codebase.Models.Functions.Keys.Where(model => model.Name.Contains(':', StringComparison.Ordinal))
                .Select(model => new FunctionId(model.Name.Split(':')[0], model.Name.Split(':')[1], model.Arity));
            var inlined = Inlined.Split(' ').Select(name => new FunctionId("erlang", name[..^2], name[^1] - '0'));
            return Calls(code, models.Concat(inlined), 4 * Scale);
        });

    [ErlangFact]
    public void StdlibDoesWhatTheVmDoes() =>
        Compare(code =>
            Calls(
                code,
                "lists orddict queue gb_trees proplists calendar maps"
                    .Split(' ')
                    .Select(name => code.Codebase.Find(name)!)
                    .SelectMany(module => module.Specs.Keys.Where(module.Exports))
                    .Where((function, place) => (Scale > 1 || place % 3 == 0) && code.Effects.IsPure(function)),
                Scale
            )
        );

    [ErlangFact]
    public void GeneratedExpressionsDoWhatTheVmDoes() =>
        Compare(_ => Enumerable.Range(0, 200 * Scale).Select(seed => new ExpressionWriter(seed).Expression(3, [])));

    private static IEnumerable<string> Calls(CodeAnalysis code, IEnumerable<FunctionId> functions, int count)
    {
        var generator = new TermGenerator(CodeHints.None);
        foreach (var function in functions)
        {
            var spec = code.Codebase.Find(function.Module)!.Specs.GetValueOrDefault(function);
            for (var number = 0; number < count; number++)
            {
                // Some arguments are outside the spec.
                var types = spec is null
                    ? [.. Enumerable.Repeat(ErlangType.Term, function.Arity)]
                    : code.Types.Read(spec)[0].Parameters;
                types = [.. types.Select(type => generator.Below(6) == 0 ? ErlangType.Term : type)];
                if (
                    generator.Arguments(types, 2 + generator.Below(4)) is { } arguments
                    && !arguments.Any(argument => argument.Descendants().Any(part => part is ErlangTerm.Handle))
                )
                {
                    var hidden = arguments.Select(argument => new ErlangTerm.Call("cases", "id", [argument]));
                    yield return new ErlangTerm.Call(function.Module, function.Name, [.. hidden]).ToString();
                }
            }
        }
    }

    /// <summary>The least type that says all of a value that the lowering knows.</summary>
    private static ErlangType TypeOf(ErlangTerm value) =>
        value switch
        {
            ErlangTerm.Float => new ErlangType.Float(),
            ErlangTerm.Bits bits => new ErlangType.Bits(bits.Size, 0),
            ErlangTerm.Fun => new ErlangType.Fun(null, ErlangType.Term),
            ErlangTerm.Handle handle => new ErlangType.Handle(handle.Kind),
            ErlangTerm.Tuple tuple => new ErlangType.Tuple([.. tuple.Items.Select(TypeOf)]),
            ErlangTerm.Map map => new ErlangType.Map([
                .. map.Entries.Select(entry => new Association(TypeOf(entry.Key), TypeOf(entry.Value), true)),
            ]),
            ErlangTerm.List { Items.IsEmpty: false } list => new ErlangType.Cells(
                new ErlangType.Union([.. list.Items.Select(TypeOf)]),
                TypeOf(list.Tail ?? ErlangTerm.Nil)
            ),
            _ => CodeHints.TypeOf(new CoreErlang.Literal(value)),
        };

    /// <summary>Whether the lowered function agrees, and whether it could be run to see that.</summary>
    private static (bool Agrees, bool WasRun) Judge(
        CodeAnalysis code,
        FunctionId function,
        CallEnd end,
        LayoutStyle style
    )
    {
        var expected = (end as CallEnd.Returned)?.Value;
        var (program, type) = LoweredProgram.Of(
            code,
            new ProgramPlan(
                function,
                CodeSelection.For(
                    code,
                    function,
                    [
                        [],
                    ]
                ),
                new ValueLayout { Style = style }
            ),
            each => each.Types.Encode(expected is null ? ErlangType.None : TypeOf(expected), Slack.Wider)
        );
        var evaluator = new Evaluator();
        var outcome = evaluator.Evaluate(program.Entry) is Returned entry
            ? evaluator.Apply(entry.Value, UnitValue.Instance)
            : null;
        var isCrash = end is CallEnd.Raised { IsCrash: true };
        if (outcome is not Undefined)
        {
            return (
                outcome is Returned(var value)
                    ? new ValueDecoder(program.Layout).Decode(value) == expected
                    : expected is null && (isCrash ? outcome is Stuck : outcome is Stopped),
                true
            );
        }

        var prover = new CallProver(new Budgets(1), default);
        var summary = prover.Summarise(program.Entry, program.DomainOf([]));
        return (
            expected is null
                ? summary.MayStick || !isCrash
                : !prover.Engine.Automata.Types.Meet(summary.Result, prover.AutomatonOf(type)).IsEmpty,
            false
        );
    }

    private void Compare(Func<CodeAnalysis, IEnumerable<string>> write) =>
        LargeStack.Run(() =>
        {
            var path = folder.Module("cases", "");
            using var checker = folder.Open();
            var code = new CodeAnalysis(checker.Codebase, new Effects(checker.Codebase));
            var expressions = write(code).ToList();

            // Every other case is under a handler, where exceptions are values and so are compared whole.
            folder.Module(
                "cases",
                "id(X) -> X.\n"
                    + string.Concat(
                        expressions.Select(
                            (text, place) =>
                                place % 2 == 0
                                    ? $"c{place}() -> {text}.\n"
                                    : $"c{place}() -> try {text} of Value -> {{value, Value}} "
                                        + $"catch Class:Reason -> {{Class, Reason}} end.\n"
                        )
                    )
            );
            Assert.Empty(checker.Open(checker.Project.Targets.Single(target => target.Shown == path)).Report.Problems);
            var functions = expressions.Select((_, place) => new FunctionId("cases", $"c{place}", 0)).ToList();
            var sandbox = new Sandbox(code, functions);
            var verdicts = functions
                .Select(
                    (function, place) =>
                        (Place: place, End: sandbox.Run([new ErlangTerm.Call("cases", function.Name, [])])[0])
                )
                .Where(each => each.End is not CallEnd.Abandoned)
                .Select(each =>
                    (
                        each.Place,
                        each.End,
                        Verdict: Judge(code, functions[each.Place], each.End, (LayoutStyle)(each.Place / 2 % 4))
                    )
                )
                .ToList();
            var wrong = verdicts
                .Where(each => !each.Verdict.Agrees)
                .Select(each => $"{each.Place}: {expressions[each.Place]} gave {each.End}")
                .ToList();
            Assert.True(
                wrong.Count == 0,
                $"{wrong.Count} of {verdicts.Count} differ:\n{string.Join('\n', wrong.Take(25))}"
            );
            Assert.True(
                verdicts.Count(each => each.Verdict.WasRun) > expressions.Count / 2,
                "most cases should be compared exactly"
            );
        });
}
