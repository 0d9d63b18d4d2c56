using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;
using System.Text;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Types;

/// <summary>Writes terms as a program would. This part writes values.</summary>
/// <param name="spell">What stands for a free variable, if it has a name.</param>
/// <param name="nodes">Past this many, each further part is an ellipsis.</param>
internal sealed partial class TermSyntax(SymbolNames names, Func<Term, Expr?> spell, int nodes)
{
    private const string Ellipsis = "…";

    private int nodesLeft = nodes;
    private ImmutableHashSet<string> bound = [];

    /// <summary>All that has been written means, as source text, just what the terms do.</summary>
    public bool IsFaithful { get; private set; } = true;

    /// <summary>The names of free variables, which no binder may take.</summary>
    public IEnumerable<string> Reserved
    {
        init => bound = [.. value];
    }

    public SyntaxNode Of(Term term) => term.IsValue ? ValueOf(term) : TypeOf(term);

    public Expr ValueOf(Term term) => Value(new Operand(term));

    /// <summary>The expression that is true just where a Boolean one is false.</summary>
    public static Expr Negation(Expr test) => test switch
    {
        UnaryExpr(UnaryOperator.Not, var operand) => operand,
        BinaryExpr binary when Opposite(binary.Operator) is { } opposite => binary with { Operator = opposite },
        _ => new UnaryExpr(UnaryOperator.Not, test),
    };

    private static BinaryOperator? Opposite(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Equal => BinaryOperator.NotEqual,
        BinaryOperator.NotEqual => BinaryOperator.Equal,
        BinaryOperator.Less => BinaryOperator.GreaterOrEqual,
        BinaryOperator.LessOrEqual => BinaryOperator.Greater,
        BinaryOperator.Greater => BinaryOperator.LessOrEqual,
        BinaryOperator.GreaterOrEqual => BinaryOperator.Less,
        _ => null,
    };

    private static bool IsTag(Term? term, string name) => term?.IsTag(name) == true;

    private static bool? TruthOf(Term term) =>
        IsTag(term, Notation.True) || IsTag(term, Notation.False) ? TruthIfBare(term) : null;

    private static bool? TruthIfBare(Term tag) => tag[0].Kind == Kind.Unit ? IsTag(tag, Notation.True) : null;

    private static Identifier LabelOf(Symbol label) => new(((Label)label).Text);

    private static List<Operand>? ItemsOf(Operand list)
    {
        var items = new List<Operand>();
        for (; IsTag(list.Term, Notation.Cons) && list[0].Term?.Kind == Kind.Pair; list = list[0][1])
        {
            items.Add(list[0][0]);
        }

        return IsTag(list.Term, Notation.Nil) && list[0].Term?.Kind == Kind.Unit ? items : null;
    }

    private static string? TextOf(Operand tag)
    {
        static bool IsCharacter(Operand item) =>
            item.Term?.Number is { Sign: >= 0 } code && code < int.MaxValue && Rune.IsValid((int)code);

        return IsTag(tag.Term, Notation.Text) && ItemsOf(tag[0]) is { } codes && codes.TrueForAll(IsCharacter)
            ? string.Concat(codes.Select(code => new Rune((int)code.Term!.Number!.Value)))
            : null;
    }

    private static Expr Numeral(BigInteger number) =>
        number.Sign >= 0 && number <= int.MaxValue ? new NumeralExpr((int)number) : new IntegerExpr(number);

    // Sums are kept as polynomials, in which a difference is a sum with a negative coefficient.
    private static BinaryExpr Sum(Expr left, Expr right) => (Subtracted(left), Subtracted(right)) switch
    {
        (_, { } taken) => new BinaryExpr(BinaryOperator.Subtract, left, taken),
        ({ } taken, _) => new BinaryExpr(BinaryOperator.Subtract, right, taken),
        _ when right is BinaryExpr(BinaryOperator.Add or BinaryOperator.Subtract, var first, _) rest =>
            rest with { Left = Sum(left, first) },
        _ => new BinaryExpr(BinaryOperator.Add, left, right),
    };

    private static Expr? Subtracted(Expr addend) => addend switch
    {
        IntegerExpr { Value.Sign: < 0 } negative => Numeral(-negative.Value),
        UnaryExpr(UnaryOperator.Negate, var operand) => operand,
        BinaryExpr(BinaryOperator.Multiply, IntegerExpr { Value.Sign: < 0 } factor, _) product =>
            product with { Left = Numeral(-factor.Value) },
        _ => null,
    };

    private static List<(Expr Value, bool IsSubtracted)> Addends(Expr sum) => sum switch
    {
        BinaryExpr(BinaryOperator.Add, var left, var right) => [.. Addends(left), (right, false)],
        BinaryExpr(BinaryOperator.Subtract, var left, var right) => [.. Addends(left), (right, true)],
        _ => [Subtracted(sum) is { } taken ? (taken, true) : (sum, false)],
    };

    // An invariant is kept as 0 <= a - b, which reads better as b <= a.
    private static Expr Total(List<(Expr Value, bool IsSubtracted)> addends, bool areSubtracted) => addends
        .Where(each => each.IsSubtracted == areSubtracted)
        .Select(each => each.Value)
        .DefaultIfEmpty(new NumeralExpr(0))
        .Aggregate(Sum);

    private static Expr Product(Expr left, Expr right) => (left, right) switch
    {
        (IntegerExpr factor, _) when factor.Value == -1 => new UnaryExpr(UnaryOperator.Negate, right),
        (not (IntegerExpr or NumeralExpr), IntegerExpr) => Product(right, left),
        _ => new BinaryExpr(BinaryOperator.Multiply, left, right),
    };

    private bool HasRoom()
    {
        IsFaithful &= --nodesLeft >= 0;
        return nodesLeft >= 0;
    }

    /// <summary>The parts that there is room for, and the first that there is not.</summary>
    private ImmutableArray<T> Each<T>(IEnumerable<Operand> parts, Func<Operand, T> write) =>
        [.. parts.TakeWhile((_, index) => index == 0 || nodesLeft >= 0).Select(write)];

    private string NameOf(Symbol symbol)
    {
        IsFaithful &= names.IsVisible(symbol);
        return names.Of(symbol);
    }

    private string Bind(string stem)
    {
        var name = stem;
        for (var number = 1; bound.Contains(name) || names.IsTaken(name); number++)
        {
            name = $"{stem}{number}";
        }

        bound = bound.Add(name);
        return name;
    }

    /// <summary>The names that <paramref name="write"/> binds are free again afterwards.</summary>
    private T Scoped<T>(Func<T> write)
    {
        var outer = bound;
        var written = write();
        bound = outer;
        return written;
    }

    private Expr Value(Operand operand)
    {
        if (!HasRoom())
        {
            return new NameExpr(Ellipsis);
        }

        if (operand.Term is not { } term)
        {
            return operand.Write!();
        }

        if (names.OfValue(term) is { } name)
        {
            return new NameExpr(name);
        }

        return term.Head switch
        {
            Numbered => Variable(term),
            OpaqueSymbol opaque => new NameExpr(NameOf(opaque)),
            Label { Kind: Kind.Tag } => Tag(operand),
            RecordSymbol record => Record(record, operand),
            Function function => Closure(function, operand.Parts),
            { Kind: Kind.Unit } => new UnitExpr(),
            { Kind: Kind.Pair } => new PairExpr(Value(operand[0]), Value(operand[1])),
            { Kind: Kind.Call } => Call(operand[0], operand[1]),

            // The captures of a closure may be types.
            _ => new NameExpr(Unfaithful(Type(operand))),
        };
    }

    private Expr Variable(Term variable)
    {
        if (variable.Kind != Kind.Slot && spell(variable) is { } known)
        {
            return known;
        }

        IsFaithful = false;
        return new NameExpr($"{(variable.IsValue ? 'v' : 'T')}{Math.Abs(variable.Index)}");
    }

    private Expr Tag(Operand tag)
    {
        var (term, name) = (tag.Term!, LabelOf(tag.Term!.Head).Text);
        if (term.Number is { } number)
        {
            return Numeral(number);
        }

        if (TruthOf(term) is not null)
        {
            return new NameExpr(name);
        }

        if (TextOf(tag) is { } text)
        {
            return new TextExpr(text);
        }

        if (ItemsOf(tag) is { } items)
        {
            return new ListExpr(Each(items, Value));
        }

        var body = Value(tag[0]);
        return names.PrefersCons && name == Notation.Cons && body is PairExpr(var head, var tail)
            ? new BinaryExpr(BinaryOperator.Cons, head, tail)
            : new TagExpr(name, body);
    }

    private Expr Record(RecordSymbol record, Operand operand)
    {
        ImmutableArray<Field<Expr>> fields =
            [.. record.Labels.Select((label, index) => new Field<Expr>(LabelOf(label), Value(operand[index])))];
        return record.IsOpen ? new UpdateExpr(Value(operand[fields.Length]), fields) : new RecordExpr(fields);
    }

    private static Expr Operation(Primitive primitive, Expr left, Expr right) => primitive.Kind switch
    {
        PrimitiveKind.SetField => new UpdateExpr(left, [new Field<Expr>(new Identifier(primitive.Label), right)]),
        PrimitiveKind.Add => Sum(left, right),
        PrimitiveKind.Multiply => Product(left, right),
        PrimitiveKind.LessOrEqual or PrimitiveKind.Less when left is NumeralExpr(0) && Addends(right) is var addends
            && addends.Exists(each => each.IsSubtracted) =>
            new BinaryExpr(OperatorFor(primitive), Total(addends, areSubtracted: true), Total(addends, areSubtracted: false)),
        PrimitiveKind.Same => new BinaryExpr(BinaryOperator.Equal, left, right),
        _ => new BinaryExpr(OperatorFor(primitive), left, right),
    };

    private static BinaryOperator OperatorFor(Primitive primitive)
    {
        for (var binary = BinaryOperator.Add; binary < BinaryOperator.And; binary++)
        {
            if (binary.Primitive() == primitive)
            {
                return binary;
            }
        }

        throw new UnreachableException($"{primitive.Kind} has no operator.");
    }

    /// <summary>A term with what its slots stand for, or else something that is known only by its text.</summary>
    private sealed class Operand
    {
        private readonly Operand?[] frame = [];

        public Operand(Func<Expr> write) => Write = write;

        public Operand(Term term, Operand?[]? slots = null)
        {
            var filling = term.Kind == Kind.Slot ? slots?.ElementAtOrDefault(term.Index) : null;
            Term = filling is null ? term : filling.Term;
            Write = filling?.Write;
            frame = filling?.frame ?? slots ?? [];
        }

        public Term? Term { get; }

        public Func<Expr>? Write { get; }

        public Operand[] Parts => Array.ConvertAll(Term!.Arguments, part => new Operand(part, frame));

        public Operand this[int index] => new(Term![index], frame);

        public static Operand Named(string name) => new(() => new NameExpr(name));
    }
}
