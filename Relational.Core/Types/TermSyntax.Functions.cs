using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Types;

// Functions and calls. One that has no name, such as a condition or a choice inside an expression, is written out.
internal sealed partial class TermSyntax
{
    /// <summary>A function that has a name, as a function of its captures if it has any.</summary>
    public Expr DefinitionOf(Function function)
    {
        var captures = function.CaptureSlots.Select(slot => Bind(function.SlotNames[slot] ?? "x")).ToList();
        var whole = Lambda(function, [.. captures.Select(Operand.Named)]);
        return captures.Count == 0 ? whole : new FunctionExpr([new FunctionPath(TupleOf(captures), whole)]);
    }

    public static Pattern TupleOf(IEnumerable<string> variables) => variables
        .Select(Pattern (name) => new NamePattern(name))
        .DefaultIfEmpty(new WildcardPattern())
        .Reverse()
        .Aggregate((rest, first) => new PairPattern(first, rest));

    private static bool IsWrittenOut(Function function) =>
        function is { IsNamed: false, IsLoop: false, IsAssumed: false, Predeclared: null }
        && (function.IsThunk || function.IsCondition || function.Outer is not null)
        && StageBefore(function) is null;

    /// <summary>The named function that does nothing but return this one, as <c>map</c> does its loop.</summary>
    private static (Function Outer, Arm Path)? StageBefore(Function function) =>
        function.Outer is { IsThunk: false, Body: { Calls: [], Arms: [var path], Value: { Kind: Kind.Slot } } } outer
        && path.Body is { Returns: true, Calls: [] }
        && path.Body.Value.Head == function
        && Array.TrueForAll(path.Body.Value.Arguments, capture => capture.Kind == Kind.Slot)
        && path.Pattern.Subterms(Contents.Slot).TrueForAll(part => part.Kind is Kind.Slot or Kind.Pair)
        && !IsWrittenOut(outer)
            ? (outer, path)
            : null;

    private static bool Uses(Block block, int slot)
    {
        bool IsIn(Term term) => Patterns.SlotsOf(term).Exists(each => each.Index == slot);

        return IsIn(block.Value)
            || block.Calls.Any(call => IsIn(call.Callee) || IsIn(call.Argument))
            || block.Arms.Any(arm => Uses(arm.Body, slot));
    }

    private static Expr Choice(Expr test, Expr whenTrue, Expr whenFalse) => (whenTrue, whenFalse) switch
    {
        (NameExpr(Notation.False), NameExpr(Notation.True)) => new UnaryExpr(UnaryOperator.Not, test),
        (_, NameExpr(Notation.False)) => new BinaryExpr(BinaryOperator.And, test, whenTrue),
        (NameExpr(Notation.True), _) => new BinaryExpr(BinaryOperator.Or, test, whenFalse),
        _ => new IfExpr(test, whenTrue, whenFalse),
    };

    private Expr Closure(Function function, Operand?[] captures)
    {
        if (StageBefore(function) is var (outer, path))
        {
            var frame = new Operand?[outer.SlotNames.Length];
            foreach (var (slot, capture) in path.Body.Value.Arguments.Zip(captures))
            {
                frame[slot.Index] = capture;
            }

            var callee = Closure(outer, [.. outer.CaptureSlots.Select(slot => frame[slot])]);
            return new CallExpr(callee, ArgumentMatching(path.Pattern, frame));
        }

        if (IsWrittenOut(function))
        {
            // The same text in another place is another function.
            IsFaithful = false;
            return Lambda(function, captures);
        }

        var name = new NameExpr(NameOf(function));
        var values = captures.Select(capture => capture is null ? new UnitExpr() : Value(capture)).Reverse();
        return captures.Length == 0
            ? name
            : new CallExpr(name, values.Aggregate((rest, first) => new PairExpr(first, rest)));
    }

    // A part that is not captured makes no difference.
    private Expr ArgumentMatching(Term pattern, Operand?[] frame) => pattern.Kind switch
    {
        Kind.Pair => new PairExpr(ArgumentMatching(pattern[0], frame), ArgumentMatching(pattern[1], frame)),
        Kind.Slot when frame[pattern.Index] is { } captured => Value(captured),
        _ => new UnitExpr(),
    };

    private Expr Call(Operand callee, Operand argument)
    {
        var function = callee.Term?.Head as Function;
        if (function is not null && IsWrittenOut(function) && names.OfValue(callee.Term!) is null)
        {
            return Body(function, function.Body, function.NewFrame<Operand?>(callee.Parts, argument));
        }

        var joins = function?.Predeclared == Prelude.Join || function?.Predeclared == Prelude.Append;
        return (callee.Term?.Head, Value(argument)) switch
        {
            (PrimitiveSymbol symbol, PairExpr(var left, var right)) => Operation(symbol.Primitive, left, right),
            (_, PairExpr(var left, var right)) when joins => new BinaryExpr(BinaryOperator.Join, left, right),
            var (_, value) => new CallExpr(Value(callee), value),
        };
    }

    private FunctionExpr Lambda(Function function, Operand?[] captures) => Scoped(() =>
    {
        var (frame, body) = (function.NewFrame(captures, null), function.Body);
        if (body is { Calls: [], Returns: false, Value: { Kind: Kind.Slot, Index: 0 } }
            && !body.Arms.Any(arm => Uses(arm.Body, 0)))
        {
            return Paths(function, body, frame);
        }

        var parameter = PatternOf(function, 0, frame);
        return new FunctionExpr([new FunctionPath(parameter, Body(function, body, frame))]);
    });

    private FunctionExpr Paths(Function function, Block block, Operand?[] frame) => new(
    [
        .. block.Arms.TakeWhile((_, index) => index == 0 || HasRoom()).Select(arm => Scoped(() =>
            new FunctionPath(PatternOf(function, arm.Pattern, frame), Body(function, arm.Body, frame)))),
    ]);

    private Expr Body(Function function, Block block, Operand?[] frame, int firstCall = 0)
    {
        if (!HasRoom())
        {
            return new NameExpr(Ellipsis);
        }

        if (firstCall == block.Calls.Length)
        {
            return Ending(function, block, frame);
        }

        var step = block.Calls[firstCall];
        Expr Result() => Call(new Operand(step.Callee, frame), new Operand(step.Argument, frame));
        var isUsed = Uses(block, step.Result);
        if (isUsed && function.SlotNames[step.Result] is null)
        {
            frame[step.Result] = new Operand(Result);
            return Body(function, block, frame, firstCall + 1);
        }

        var value = Result();
        return Scoped(() => new LetExpr(
            isUsed ? PatternOf(function, step.Result, frame) : new WildcardPattern(),
            null,
            value,
            Body(function, block, frame, firstCall + 1)));
    }

    private Expr Ending(Function function, Block block, Operand?[] frame)
    {
        var subject = new Operand(block.Value, frame);
        if (block.Returns)
        {
            return block.Value.Head is Function inner && StageBefore(inner)?.Outer == function
                ? Lambda(inner, subject.Parts)
                : Value(subject);
        }

        if (block.Arms is [var only] && Opens(subject, only.Pattern, frame))
        {
            return Body(function, only.Body, frame);
        }

        var value = Value(subject);
        if (block.Arms is [var yes, var no] && TruthOf(yes.Pattern) == true && TruthOf(no.Pattern) == false)
        {
            return Choice(value, Body(function, yes.Body, frame), Body(function, no.Body, frame));
        }

        var paths = Paths(function, block, frame);
        return paths.Paths is [var path] ? new LetExpr(path.Pattern, null, value, path.Body) : new CallExpr(paths, value);
    }

    /// <summary>Fills the slots of a pattern that only names or projects. False for any other.</summary>
    private bool Opens(Operand value, Term pattern, Operand?[] frame)
    {
        switch (pattern.Kind)
        {
            case Kind.Slot:
                frame[pattern.Index] = value;
                return true;
            case Kind.Field:
                var field = new Operand(() => new ProjectionExpr(Value(value), LabelOf(pattern.Head)));
                return Opens(field, pattern[0], frame);
            case Kind.Intersection:
                return Array.TrueForAll(pattern.Arguments, member => Opens(value, member, frame));
            case Kind.Pair when value.Term?.Kind == Kind.Pair:
                return Opens(value[0], pattern[0], frame) && Opens(value[1], pattern[1], frame);
            default:
                return pattern.Kind == Kind.Top;
        }
    }

    private NamePattern PatternOf(Function function, int slot, Operand?[] frame)
    {
        var name = Bind(function.SlotNames[slot] ?? "x");
        frame[slot] = Operand.Named(name);
        return new NamePattern(name);
    }

    private Pattern PatternOf(Function function, Term pattern, Operand?[] frame)
    {
        Pattern Part(Term part) => PatternOf(function, part, frame);

        return pattern.Kind switch
        {
            Kind.Slot => PatternOf(function, pattern.Index, frame),
            Kind.Top => new WildcardPattern(),
            Kind.Unit => new UnitPattern(),
            Kind.Pair => new PairPattern(Part(pattern[0]), Part(pattern[1])),
            Kind.Tag when pattern.Number is { } number => new IntegerPattern(number),
            Kind.Tag when TextOf(new Operand(pattern)) is { } text => new TextPattern(text),
            Kind.Tag when ItemsOf(new Operand(pattern)) is { } items =>
                new ListPattern([.. items.Select(item => Part(item.Term!))]),
            Kind.Tag when names.PrefersCons && IsTag(pattern, Notation.Cons) && pattern[0].Kind == Kind.Pair =>
                new ConsPattern(Part(pattern[0][0]), Part(pattern[0][1])),
            Kind.Tag => new TagPattern(LabelOf(pattern.Head).Text, Part(pattern[0])),
            Kind.Field or Kind.Intersection => RecordPatternOf(pattern.Operands(Kind.Intersection), Part),
            _ => throw new UnreachableException($"{pattern.Kind} is no pattern."),
        };
    }

    private static Pattern RecordPatternOf(Term[] members, Func<Term, Pattern> write)
    {
        ImmutableArray<Field<Pattern>> fields =
        [
            .. members.Where(member => member.Kind == Kind.Field)
                .Select(field => new Field<Pattern>(LabelOf(field.Head), write(field[0]))),
        ];
        var others = members.Where(member => member.Kind != Kind.Field).Select(write).ToList();
        var whole = others.Find(other => other is not NamePattern) ?? new RecordPattern(fields);
        return others.OfType<NamePattern>().Aggregate(whole, (body, name) => new AsPattern(body, new(name.Name)));
    }
}
