using System.Globalization;
using System.Numerics;
using Relational.Calculi.Logic;
using Relational.Calculi.Reading;
using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Calculi.Liquid;

/// <summary>Reads a liquid program. The grammar is in docs/calculi.md.</summary>
internal sealed class LiquidParser(SourceText source)
{
    private const int MaxDigits = 100;

    private static readonly HashSet<string> Keywords =
        ["qualifier", "assume", "let", "in", "if", "then", "else", "fix", "true", "false", "not", "forall"];

    private static readonly Dictionary<string, (Operator Operator, Precedence Level)> Infix =
        FormulaPrinter.Infix.ToDictionary(entry => entry.Value.Sign, entry => (entry.Key, entry.Value.Level));

    private readonly LexemeReader reader = new(source, Keywords);
    private bool inPredicate;

    private bool AtOperand =>
        reader.AtName || reader.Current.Kind == TokenKind.Numeral
        || reader.Current.Text is "(" or "true" or "false" or "\\";

    public LiquidProgram ReadProgram()
    {
        var (qualifiers, definitions) = (new List<LiquidTerm>(), new List<LiquidDefinition>());
        while (!reader.AtEnd)
        {
            if (reader.Accept("qualifier"))
            {
                qualifiers.Add(ParsePredicate());
            }
            else if (reader.Current.Text is "let" or "assume")
            {
                definitions.Add(ParseDefinition());
            }
            else
            {
                throw reader.Expected("`let`, `assume` or `qualifier`");
            }

            if (reader.Accept("in") && reader.Current.Text is not ("let" or "assume" or "qualifier"))
            {
                var result = ParseTerm();
                definitions.Add(new LiquidDefinition(LiquidDefinition.Result, null, result) { Span = result.Span });
                reader.ExpectEnd();
            }
        }

        return new LiquidProgram(qualifiers, definitions);
    }

    private LiquidDefinition ParseDefinition()
    {
        var isAssumed = reader.Take().Text == "assume";
        var name = reader.ExpectName();
        var annotation = isAssumed || reader.At(":") ? ParseAnnotation() : null;
        if (!isAssumed)
        {
            reader.Expect("=");
        }

        return new LiquidDefinition(name.Text, annotation, isAssumed ? null : ParseTerm()) { Span = name.Span };
    }

    // Type variables are quantified whether or not a "forall" lists them.
    private TypeSyntax ParseAnnotation()
    {
        reader.Expect(":");
        if (reader.Accept("forall"))
        {
            do
            {
                reader.ExpectName("a type variable, or `.`");
            }
            while (!reader.Accept("."));
        }

        return ParseType();
    }

    private TypeSyntax ParseType() => reader.Nested(() =>
    {
        var start = reader.Start;
        var parameter = AcceptBinder() ?? "";
        List<TypeSyntax> members = [ParseTypeAtom()];
        while (reader.Accept("&"))
        {
            members.Add(ParseTypeAtom());
        }

        var domain = members is [var only] ? only : new MeetSyntax(members) { Span = reader.SpanFrom(start) };
        if (parameter.Length == 0 && !reader.At("->"))
        {
            return domain;
        }

        reader.Expect("->");
        return new ArrowSyntax(parameter, domain, ParseType()) { Span = reader.SpanFrom(start) };
    });

    private TypeSyntax ParseTypeAtom()
    {
        var start = reader.Start;
        if (reader.Accept("("))
        {
            var inner = ParseType();
            reader.Expect(")");
            return inner;
        }

        if (reader.Accept("{"))
        {
            return ParseRefinement(start);
        }

        return AcceptSort() is { } sort
            ? new RefinementSyntax(NameTerm.Value, sort, null) { Span = reader.SpanFrom(start) }
            : new TypeVariableSyntax(reader.ExpectName("a type").Text) { Span = reader.SpanFrom(start) };
    }

    private RefinementSyntax ParseRefinement(int start)
    {
        var (valueName, sort) = (NameTerm.Value, (Carrier?)null);
        if (AcceptBinder() is { } binder)
        {
            valueName = binder;
            sort = AcceptSort() ?? throw reader.Expected("`int` or `bool`");
            reader.Expect("|");
        }

        var predicate = ParsePredicate();
        reader.Expect("}");
        return new RefinementSyntax(valueName, sort, predicate) { Span = reader.SpanFrom(start) };
    }

    /// <summary>A name and its colon.</summary>
    private string? AcceptBinder()
    {
        if (!reader.AtName || reader.Peek(1).Text != ":")
        {
            return null;
        }

        var name = reader.Take().Text;
        reader.Expect(":");
        return name;
    }

    private Carrier? AcceptSort() => reader.Accept("int") ? Carrier.Int : reader.Accept("bool") ? Carrier.Bool : null;

    private LiquidTerm ParsePredicate()
    {
        inPredicate = true;
        var predicate = ParseTerm();
        inPredicate = false;
        return predicate;
    }

    /// <summary>A term whose operators all bind at least as tightly as <paramref name="floor"/>.</summary>
    private LiquidTerm ParseTerm(Precedence floor = Precedence.Implication) => reader.Nested(() =>
    {
        var start = reader.Start;
        var term = ParsePrefixed();
        while (Infix.TryGetValue(reader.Current.Text, out var infix) && infix.Level >= floor)
        {
            reader.Take();
            var right = ParseTerm(infix.Operator == Operator.Implies ? infix.Level : infix.Level + 1);
            term = new OperatorTerm(infix.Operator, term, right) { Span = reader.SpanFrom(start) };
            reader.Deepen();
            if (infix.Level == Precedence.Comparison
                && Infix.GetValueOrDefault(reader.Current.Text).Level == infix.Level)
            {
                throw reader.Error(
                    DiagnosticCodes.Syntax, "comparisons do not chain; join them with &&", reader.Current.Span);
            }
        }

        return term;
    });

    private LiquidTerm ParsePrefixed()
    {
        var start = reader.Start;
        if (reader.Current.Text is "-" or "not" or "!")
        {
            var (op, level) = reader.Take().Text == "-"
                ? (Operator.Negate, Precedence.Sign)
                : (Operator.Not, Precedence.Negation);
            return new OperatorTerm(op, ParseTerm(level)) { Span = reader.SpanFrom(start) };
        }

        var term = ParseOperand();
        while (AtOperand)
        {
            reader.Deepen();
            term = new CallTerm(term, ParseOperand()) { Span = reader.SpanFrom(start) };
        }

        return term;
    }

    private LiquidTerm ParseOperand()
    {
        var start = reader.Start;
        if (inPredicate && reader.Current.Text is "\\" or "let" or "if" or "fix")
        {
            throw reader.Expected("a predicate, made of names, constants, operators and calls");
        }

        if (reader.Accept("("))
        {
            var inner = ParseTerm();
            reader.Expect(")");
            return inner;
        }

        LiquidTerm term = reader.At("let") ? ParseLet()
            : reader.Accept("\\") ? ParseLambda()
            : reader.Accept("if") ? ParseIf()
            : reader.Accept("fix") ? new FixTerm(
                reader.Peek(1).Text == "." ? ParseLambda() : reader.Nested(ParseOperand))
            : reader.Accept("true") ? new LiteralTerm(Formula.True)
            : reader.Accept("false") ? new LiteralTerm(Formula.False)
            : reader.Current.Kind == TokenKind.Numeral ? ParseNumber()
            : new NameTerm(reader.ExpectName("a term").Text);
        return term with { Span = reader.SpanFrom(start) };
    }

    private LiteralTerm ParseNumber()
    {
        var digits = reader.Take();
        return digits.Text.Length <= MaxDigits
            ? new LiteralTerm(Formula.Number(BigInteger.Parse(digits.Text, CultureInfo.InvariantCulture)))
            : throw reader.Error(
                DiagnosticCodes.OverLimit, $"this numeral is longer than the limit of {MaxDigits} digits", digits.Span);
    }

    private LambdaTerm ParseLambda()
    {
        var parameter = reader.ExpectName("a variable");
        var body = reader.Accept(".") ? ParseTerm()
            : reader.AtName ? reader.Nested(ParseLambda)
            : throw reader.Expected("`.`");
        return new LambdaTerm(parameter.Text, body) { Span = reader.SpanFrom(parameter.Span.Start) };
    }

    private LetTerm ParseLet()
    {
        var definition = ParseDefinition();
        reader.Expect("in");
        return new LetTerm(definition, ParseTerm());
    }

    private IfTerm ParseIf()
    {
        var condition = ParseTerm();
        reader.Expect("then");
        var consequent = ParseTerm();
        reader.Expect("else");
        return new IfTerm(condition, consequent, ParseTerm());
    }
}
