using System.Collections.Immutable;
using System.Diagnostics;
using System.Globalization;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

/// <summary>
/// Lowers one function of Core Erlang. A runtime error is being stuck and any other exception is a stop, except in
/// code that a <c>try</c> can reach, which returns either <c>&lt;value&gt; v</c> or its exception.
/// </summary>
internal sealed partial class ErlangLowering(LoweredProgram program, FunctionId owner)
{
    private const int LargestRepeatedValue = 64;

    private readonly ValueLayout layout = program.Layout;
    private readonly TupleLayout tuples = program.Tuples;

    /// <summary>A function that calls the owner, whether that has code or is built in.</summary>
    public Expression.Function LowerEntry()
    {
        ImmutableArray<string> names = [.. Enumerable.Range(0, owner.Arity).Select(place => $"{place}")];
        var call = new CoreErlang.Call(
            owner,
            [.. names.Select(name => new CoreErlang.Variable(name))],
            0,
            IsLocal: true
        );
        return LowerFunction(new CoreErlang.Fun(names, call), catches: false);
    }

    public Expression.Function LowerFunction(CoreErlang.Fun code, bool catches) =>
        LowerFun(
            code,
            new Context { Catches = catches },
            new Knowledge([], []) { SpellsBounds = layout.Style.HasFlag(LayoutStyle.Sharp) },
            program.NeedsPath(owner)
        );

    private Expression.Function LowerFun(CoreErlang.Fun code, Context outer, Knowledge known, bool takesPath) =>
        Function(code.Parameters.Length + (takesPath ? 1 : 0), parameters =>
        {
            var inner = outer.Binding(code.Parameters, parameters[(takesPath ? 1 : 0)..]) with
            {
                Path = takesPath ? parameters[0] : null,
            };
            return Lower(code.Body, inner, known, Sequel.Return(inner));
        });

    private Expression Lower(CoreErlang node, Context context, Knowledge known, Sequel next)
    {
        program.Spend();
        return node switch
        {
            _ when RaiseAtOnce(node, context, known) is { } raised => raised,
            _ when IsTest(node, context) => Branching(context, known, next, end =>
                Test(node, context, known, then => end.Run(Boolean(true), then), then => end.Run(Boolean(false), then))
            ),
            CoreErlang.Variable variable => next.Run(context.Values[variable.Name], known),
            CoreErlang.Literal literal => LowerLiteral(literal.Value, context, known, next.Run),
            CoreErlang.Cons cons => LowerAll([cons.Head, cons.Tail], context, known, (cell, then) =>
                LowerCell(cell[0], cell[1], then, next)
            ),
            CoreErlang.Tuple tuple => LowerAll(tuple.Items, context, known, (items, then) =>
                tuples.Build(items, then, next.Run)
            ),
            CoreErlang.Several several => LowerAll(several.Items, context, known, (items, then) =>
                next.Run(Pack(items), then)
            ),
            CoreErlang.Map map => LowerMap(map, context, known, next.Run),
            CoreErlang.Binary binary => Branching(context, known, next, end =>
                LowerBinary(binary, context, known, end.Run)
            ),
            CoreErlang.Fun fun => LowerClosure(fun, context, known, next),
            CoreErlang.FunctionName name => LowerClosure(Wrapping(name), context, known, next),
            CoreErlang.Let let => LowerLet(let, context, known, next),
            CoreErlang.LetRec let => LowerLetRec(let, context, known, next),
            CoreErlang.Case choice => LowerCase(choice, context, known, next),
            CoreErlang.Apply apply => LowerApply(apply, context, known, next),
            CoreErlang.Call call => LowerAll(call.Arguments, context, known, (arguments, then) =>
                LowerCall(call, arguments, context, then, next)
            ),
            CoreErlang.Primop primop => LowerAll(primop.Arguments, context, known, (arguments, then) =>
                LowerPrimop(primop, arguments, context, then, next)
            ),
            CoreErlang.Try attempt => LowerTry(attempt, context, known, next),
            CoreErlang.Catch attempt => LowerCatch(attempt, context, known, next),
            CoreErlang.DynamicCall call => Unknown(
                "a call of a function that is chosen at run time",
                call.Line,
                context,
                known,
                next
            ),
            CoreErlang.Unknown form => Unknown($"the form {form.Kind} of a later OTP", form.Line, context, known, next),
            _ => throw new UnreachableException(),
        };
    }

    private static CoreErlang.Fun Wrapping(CoreErlang.FunctionName name)
    {
        ImmutableArray<string> names = [.. Enumerable.Range(0, name.Arity).Select(place => $" argument {place}")];
        return new CoreErlang.Fun(
            names,
            new CoreErlang.Apply(name, [.. names.Select(each => new CoreErlang.Variable(each))])
        );
    }

    private static Expression InTurn<T>(
        IReadOnlyList<T> items,
        Knowledge known,
        Func<T, Knowledge, WithValue, Expression> lower,
        WithParts next
    )
    {
        Expression From(ImmutableList<Expression> done, Knowledge now) =>
            done.Count == items.Count
                ? next([.. done], now)
                : lower(items[done.Count], now, (value, then) => From(done.Add(value), then));
        return From([], known);
    }

    private Expression LowerAll(IReadOnlyList<CoreErlang> nodes, Context context, Knowledge known, WithParts next) =>
        InTurn(nodes, known, (node, now, then) => Lower(node, context, now, new Sequel(then)), next);

    private Expression LowerCell(Expression item, Expression tail, Knowledge known, Sequel next)
    {
        if (program.Plan.LeastItem is not { } least)
        {
            return next.Run(Cons(item, tail), known);
        }

        Expression Item(Knowledge then) => then.Resolve(item);
        var tested = known.IfInteger(
            item,
            (number, then) => then.IfLess(number, Numeral(least), _ => Stuck, Item),
            Item
        );
        return Let(tested, value => next.Run(Cons(value, tail), known));
    }

    private Expression LowerLiteral(ErlangTerm value, Context context, Knowledge known, WithValue next)
    {
        program.Spend();
        Expression WithItsParts(WithParts build) =>
            InTurn(value.Parts(), known, (part, now, then) => LowerLiteral(part, context, now, then), build);
        return value switch
        {
            ErlangTerm.Atom atom => next(Atom(atom.Name), known),
            ErlangTerm.Integer number => next(Integer(Numeral(number.Value)), known),
            ErlangTerm.Float number => LowerFloat(number.Value, known, next),
            ErlangTerm.Bits bits => next(BitsOf(bits), known),
            ErlangTerm.Tuple => WithItsParts((items, then) => tuples.Build(items, then, next)),
            ErlangTerm.List { Tail: null } => WithItsParts((items, then) => next(List(items), then)),
            ErlangTerm.List => WithItsParts((items, then) => next(List(items[..^1], items[^1]), then)),
            ErlangTerm.Map => WithItsParts((parts, then) => PutAll(EmptyMap, [.. parts.Chunk(2)], then, next)),
            _ => Unknown("a constant of this kind", 0, context, known, new Sequel(next)),
        };
    }

    // Whether 0.0 =:= -0.0 depends on the release, so a zero is just some float.
    private Expression LowerFloat(double number, Knowledge known, WithValue next)
    {
        const double Far = 1e19;
        program.Wanted.HasFloats = true;
        var name = number.ToString("R", CultureInfo.InvariantCulture);
        if (number == 0)
        {
            return Let(program.Declared(name, () => new CoreType.Top()), zero => next(Tag(Tags.Float, zero), known));
        }

        return next(
            Tag(Tags.Float, Math.Abs(number) is > 1 / Far and < Far ? Tag(Tags.Moderate, Tag(name)) : Tag(name)),
            known
        );
    }

    private Expression LowerClosure(CoreErlang.Fun fun, Context context, Knowledge known, Sequel next)
    {
        var code = LowerFun(fun, context with { Catches = layout.Catches, OnError = null }, known, layout.HasEffects);
        return Let(code, closure => next.Run(Tag(Tags.Fun, Numeral(fun.Parameters.Length), closure), known));
    }

    private Expression LowerLet(CoreErlang.Let let, Context context, Knowledge known, Sequel next)
    {
        // A guard works out all its tests before it combines them, and branching on each would double the code.
        if (context.IsGuard && let.Variables is [var name] && IsTest(let.Value, context))
        {
            var inner = context with { Tests = context.Tests.SetItem(name, (let.Value, context)) };
            return Lower(let.Body, inner, known, next);
        }

        Expression Body(Expression value, Knowledge then) =>
            then.Unpack(value, let.Variables.Length, (parts, now) =>
                Lower(let.Body, context.Binding(let.Variables, parts), now, next)
            );
        return Lower(
            let.Value,
            context,
            known,
            new Sequel(
                (value, then) =>
                    value.Descendants().Skip(LargestRepeatedValue).Any()
                        ? Let(then.Resolve(value), named => Body(named, then))
                        : Body(value, then)
            )
        );
    }

    private Expression LowerLetRec(CoreErlang.LetRec let, Context context, Knowledge known, Sequel next)
    {
        var variables = let.Functions.Select(function => new LocalVariable(function.Name.Name)).ToList();
        var takesPath = context.Path is not null;
        var inner = context with
        {
            Functions = context.Functions.SetItems(
                let.Functions.Zip(variables, (function, variable) =>
                    KeyValuePair.Create(
                        function.Name,
                        new LocalFunction(new Expression.Local(variable), context.Catches, takesPath)
                    )
                )
            ),
        };
        var members = let
            .Functions.Zip(variables, (function, variable) =>
                (variable, LowerFun(function.Fun, inner, known, takesPath))
            )
            .ToList();
        var isRecursive = members.Count > 1 || let.Functions[0].Fun.Descendants().Contains(let.Functions[0].Name);
        return Let(isRecursive ? Recursive(members) : members[0].Item2, group =>
            variables
                .Index()
                .Aggregate(Lower(let.Body, inner, known, next), (body, each) =>
                    Let(each.Item, MemberOf(group, each.Item, each.Index, members.Count), body)
                )
        );
    }

    /// <summary>Lowers code that goes on along several paths, without repeating what follows it on each.</summary>
    private Expression Branching(Context context, Knowledge known, Sequel next, Func<Sequel, Expression> lower) =>
        next.IsReturn || context.IsGuard
            ? lower(next)
            : Receive(lower(Sequel.Return(context)), context.Catches, context, known, next);

    /// <summary>What the code around an expression has settled.</summary>
    private sealed record Context
    {
        public ImmutableDictionary<string, Expression> Values { get; init; } = [];

        /// <summary>The variables of a guard that stand for tests, which are made where they are used.</summary>
        public ImmutableDictionary<string, (CoreErlang Test, Context Context)> Tests { get; init; } = [];

        public ImmutableDictionary<CoreErlang.FunctionName, LocalFunction> Functions { get; init; } = [];

        /// <summary>Exceptions are returned as values.</summary>
        public bool Catches { get; init; }

        /// <summary>In a guard, where any exception leads.</summary>
        public Onward? OnError { get; init; }

        /// <summary>A value that no other call of the run is given, if the function may have an effect.</summary>
        public Expression? Path { get; init; }

        public bool IsGuard => OnError is not null;

        public Context Binding(IEnumerable<string> names, IEnumerable<Expression> values) =>
            this with
            {
                Values = Values.SetItems(names.Zip(values, KeyValuePair.Create)),
                Tests = Tests.RemoveRange(names),
            };
    }

    private sealed record LocalFunction(Expression Value, bool Catches, bool TakesPath);

    /// <summary>What is done with the value of an expression.</summary>
    /// <param name="IsReturn">It is only returned, so this may be repeated on each path.</param>
    private sealed record Sequel(WithValue Run, bool IsReturn = false)
    {
        public static Sequel Return(Context context) =>
            new(
                (value, known) => context.Catches ? Tag(Tags.Value, known.Resolve(value)) : known.Resolve(value),
                IsReturn: true
            );
    }
}
