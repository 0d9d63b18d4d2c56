using System.Globalization;
using Relational.Calculi.Reading;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Calculi.Intersection;

/// <summary>Reads one piece of a question, and refuses what the chosen system does not have.</summary>
internal sealed class IntersectionParser(SourceText source, ConstructorTable signature)
{
    private const int MaxArity = 1000;

    private static readonly HashSet<string> Keywords = ["fst", "snd", "TOP"];

    private readonly LexemeReader reader = new(source, Keywords);
    private readonly List<string> binders = [];

    private bool IsLambdaY => signature.System == TypeSystem.LambdaY;

    public IscType ReadType() => Whole(ParseType());

    /// <param name="isDeclared">Which names may be free.</param>
    public IscTerm ReadTerm(Func<string, bool> isDeclared) => Whole(ParseTerm(isDeclared));

    /// <summary>Reads <c>x : A</c>.</summary>
    public Basis ReadGiven(Basis context)
    {
        var name = reader.ExpectName("a variable, as in `x : a -> b`");
        if (context.Declares(name.Text))
        {
            throw reader.Error(DiagnosticCodes.DuplicateVariable, $"{name.Text} is given twice", name.Span);
        }

        reader.Expect(":");
        return context.With(name.Text, ReadType());
    }

    /// <summary>Reads <c>K:1:2:0</c> into the signature.</summary>
    public void ReadConstructor()
    {
        var name = reader.ExpectName("the constructor's name, as in `K:1:2:0`");
        RefuseIn(TypeSystem.LambdaY, "declared constructors", name.Span);
        var contravariant = ParseField("the contravariant arity", MaxArity);
        var covariant = ParseField("the covariant arity", MaxArity);
        var epsilon = Whole(ParseField("epsilon", 1));
        if (epsilon == 0)
        {
            RefuseIn(TypeSystem.Simple, "top types, which an epsilon of 0 makes", reader.SpanFrom(name.Span.Start));
        }

        if (!signature.TryDeclare(new Constructor(name.Text, contravariant, covariant, epsilon)))
        {
            throw reader.Error(DiagnosticCodes.DuplicateVariable, $"{name.Text} is declared twice", name.Span);
        }
    }

    /// <summary>Reads <c>K&lt;L</c> into the signature, after all the constructors.</summary>
    public void ReadOrder()
    {
        var start = reader.Start;
        var lower = signature.Named(reader.ExpectName("a constructor, as in `K<L`").Text);
        _ = reader.Accept("<=") ? default : reader.Expect("<");
        var upper = Whole(signature.Named(reader.ExpectName("a constructor").Text));
        var span = reader.SpanFrom(start);
        RefuseIn(TypeSystem.LambdaY, "order on names", span);
        if ((lower.ContravariantArity, lower.CovariantArity) != (upper.ContravariantArity, upper.CovariantArity))
        {
            throw IllFormed($"{lower.Name} and {upper.Name} cannot be ordered: their arities differ", span);
        }

        if (lower.Epsilon < upper.Epsilon)
        {
            throw IllFormed(
                $"{lower.Name}, with epsilon 0, cannot be below {upper.Name}, with epsilon 1",
                span,
                $"subtyping would not be transitive: TOP would be below a {lower.Name} but below no {upper.Name}");
        }

        signature.Order(lower, upper);
    }

    private T Whole<T>(T result)
    {
        reader.ExpectEnd();
        return result;
    }

    private int ParseField(string role, int greatest)
    {
        if (reader.Accept(":") && int.TryParse(reader.Current.Text, CultureInfo.InvariantCulture, out var value)
            && value <= greatest)
        {
            reader.Take();
            return value;
        }

        throw reader.Expected($"{role}, from 0 to {greatest}, as in `K:1:2:0`");
    }

    private IscType ParseType() => reader.Nested(() =>
    {
        var start = reader.Start;
        var domain = ParseMeet();
        return reader.Accept("->")
            ? new Constructed(Constructor.Arrow, domain, ParseType()) { Span = reader.SpanFrom(start) }
            : domain;
    });

    private IscType ParseMeet()
    {
        var start = reader.Start;
        List<IscType> members = [ParseProduct()];
        while (reader.At("&"))
        {
            RefuseIn(TypeSystem.Simple, "intersections", reader.Take().Span);
            members.Add(ParseProduct());
        }

        return members is [var only] ? only : new Meet([.. members]) { Span = reader.SpanFrom(start) };
    }

    private IscType ParseProduct()
    {
        var start = reader.Start;
        var left = ParseTypeAtom();
        if (!reader.At("*"))
        {
            return left;
        }

        RefuseIn(TypeSystem.LambdaY, "products", reader.Take().Span);
        var right = reader.Nested(ParseProduct);
        return new Constructed(Constructor.Product, left, right) { Span = reader.SpanFrom(start) };
    }

    private IscType ParseTypeAtom()
    {
        if (reader.Accept("("))
        {
            var inner = ParseType();
            reader.Expect(")");
            return inner;
        }

        if (reader.At("TOP"))
        {
            RefuseIn(TypeSystem.Simple, "top type", reader.Current.Span);
            return new Constructed(Constructor.Top) { Span = reader.Take().Span };
        }

        return ParseNamed(reader.ExpectName("a type"));
    }

    // Without a semicolon, the arguments are split as the declaration says.
    private Constructed ParseNamed(Lexeme name)
    {
        var head = signature.Named(name.Text);
        var arguments = new List<IscType>();
        var split = head.ContravariantArity;
        if (reader.Accept("("))
        {
            ParseArguments(arguments);
            if (reader.Accept(";"))
            {
                split = arguments.Count;
                ParseArguments(arguments);
            }

            reader.Expect(")");
        }

        var span = reader.SpanFrom(name.Span.Start);
        if (split == head.ContravariantArity && arguments.Count == head.Arity)
        {
            return new Constructed(head, [.. arguments]) { Span = span };
        }

        throw head.IsAtom
            ? IllFormed(
                $"{head.Name} is a base type and takes no arguments",
                span,
                $"--constructor '{head.Name}:{split}:{arguments.Count - split}:1' declares a constructor")
            : IllFormed(
                $"{head.Name} takes {head.ContravariantArity} contravariant arguments, "
                    + $"then {head.CovariantArity} covariant ones",
                span);
    }

    private void ParseArguments(List<IscType> arguments)
    {
        if (reader.At(";") || reader.At(")"))
        {
            return;
        }

        do
        {
            arguments.Add(ParseType());
        }
        while (reader.Accept(","));
    }

    private SimpleType ParseSimpleType() => reader.Nested(() =>
    {
        var domain = SimpleType.Base;
        if (reader.Accept("("))
        {
            domain = ParseSimpleType();
            reader.Expect(")");
        }
        else if (!reader.Accept("o"))
        {
            throw reader.Expected("a simple type, built from o and ->");
        }

        return reader.Accept("->") ? new SimpleType(domain, ParseSimpleType()) : domain;
    });

    private IscTerm ParseTerm(Func<string, bool> isDeclared) => reader.Nested(() =>
    {
        var start = reader.Start;
        var term = ParseOperand(isDeclared);
        while (reader.AtName || reader.Current.Text is "(" or "\\" or "fst" or "snd")
        {
            reader.Deepen();
            term = new Applied(term, ParseOperand(isDeclared)) { Span = reader.SpanFrom(start) };
        }

        return term;
    });

    private IscTerm ParseOperand(Func<string, bool> isDeclared)
    {
        var start = reader.Start;
        if (reader.Accept("\\"))
        {
            return ParseLambda(start, isDeclared);
        }

        if (reader.Current.Text is "fst" or "snd")
        {
            RefuseIn(TypeSystem.LambdaY, "pairs", reader.Current.Span);
            var index = reader.Take().Text == "fst" ? 0 : 1;
            var operand = reader.Nested(() => ParseOperand(isDeclared));
            return new Projection(index, operand) { Span = reader.SpanFrom(start) };
        }

        if (!reader.Accept("("))
        {
            return ParseName(isDeclared);
        }

        var inner = ParseTerm(isDeclared);
        if (reader.At(","))
        {
            RefuseIn(TypeSystem.LambdaY, "pairs", reader.Take().Span);
            inner = new Pair(inner, ParseTerm(isDeclared)) { Span = reader.SpanFrom(start) };
        }

        reader.Expect(")");
        return inner;
    }

    private Lambda ParseLambda(int start, Func<string, bool> isDeclared)
    {
        var name = reader.ExpectName("a variable");
        if (reader.At(":") != IsLambdaY)
        {
            throw IsLambdaY
                ? reader.Expected($"the simple type of {name.Text}, as in `\\{name.Text} : o.`")
                : OnlyInLambdaY("a variable with a type", reader.Current.Span);
        }

        var annotation = reader.Accept(":") ? ParseSimpleType() : null;
        binders.Add(name.Text);
        var body = reader.Accept(".") ? ParseTerm(isDeclared)
            : reader.AtName ? reader.Nested(() => ParseLambda(reader.Start, isDeclared))
            : throw reader.Expected("`.`");
        binders.RemoveAt(binders.Count - 1);
        return new Lambda(name.Text, body) { Annotation = annotation, Span = reader.SpanFrom(start) };
    }

    private IscTerm ParseName(Func<string, bool> isDeclared)
    {
        var name = reader.ExpectName("a term");
        if (name.Text == "Y" && reader.Accept("["))
        {
            var type = IsLambdaY ? ParseSimpleType() : throw OnlyInLambdaY("the constant Y", name.Span);
            reader.Expect("]");
            return new Fixpoint(type) { Span = reader.SpanFrom(name.Span.Start) };
        }

        var binder = binders.LastIndexOf(name.Text);
        if (binder >= 0)
        {
            return new Indexed(binders.Count - 1 - binder) { Span = name.Span };
        }

        var help = name.Text == "Y" && IsLambdaY
            ? "the fixed-point constant is written with its simple type, as in Y[o -> o]"
            : $"--given '{name.Text} : A' gives it a type";
        return isDeclared(name.Text)
            ? new Free(name.Text) { Span = name.Span }
            : throw reader.Error(DiagnosticCodes.UnboundName, $"{name.Text} is not bound", name.Span, help);
    }

    private void RefuseIn(TypeSystem system, string feature, TextSpan span)
    {
        if (signature.System == system)
        {
            var name = system == TypeSystem.Simple ? "simple" : "lambda-y";
            throw reader.Error(DiagnosticCodes.NotInSystem, $"the system {name} has no {feature}", span);
        }
    }

    private CalculusException OnlyInLambdaY(string feature, TextSpan span) =>
        reader.Error(DiagnosticCodes.NotInSystem, $"{feature} needs --system lambda-y", span);

    private CalculusException IllFormed(string message, TextSpan span, params string[] notes) =>
        reader.Error(DiagnosticCodes.IllFormedType, message, span, notes);
}
