using Relational.Modules;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>Makes a file smaller, one part at a time, for as long as it still shows what it is wanted for.</summary>
/// <param name="isWanted">Asked of files that parse; they may be ill formed in other ways.</param>
internal sealed class ProgramShrinker(IModuleParser parser, Func<string, bool> isWanted)
{
    private const int MostAttempts = 2000;
    private const int HeaviestNumeral = 1000;

    private readonly HashSet<string> _tried = [];

    public string Shrink(string text)
    {
        if (Parse(text) is not { } current)
        {
            return text;
        }

        // After a success the search goes on from about the same place, and starts again only when it reaches the end.
        var resume = 0;
        while (true)
        {
            if (FirstWanted(current, resume) is var (index, smaller))
            {
                (resume, current) = (index, smaller);
            }
            else if (resume > 0)
            {
                resume = 0;
            }
            else
            {
                return SyntaxPrinter.Print(current);
            }
        }
    }

    /// <summary>Names weigh more than constants, so that a name can give way to one.</summary>
    private static int Weight(SyntaxNode node) => node switch
    {
        UnitExpr or UnitType or WildcardPattern => 2,
        NumeralExpr(var number) => 3 + Math.Min(number, HeaviestNumeral),
        IntegerExpr or TextExpr => 4 + HeaviestNumeral,
        NameExpr or NamedType or NamePattern => 4,
        _ => 3,
    };

    private static int Size(ModuleSyntax module) => module.Parts().SelectMany(part => part.Descendants()).Sum(Weight);

    private (int, ModuleSyntax)? FirstWanted(ModuleSyntax module, int skipped)
    {
        var size = Size(module);
        var candidates = Candidates(module).Index().Skip(skipped).TakeWhile(_ => _tried.Count < MostAttempts);
        foreach (var (index, text) in candidates)
        {
            if (Parse(text) is { } candidate && Size(candidate) < size && _tried.Add(text) && isWanted(text))
            {
                return (index, candidate);
            }
        }

        return null;
    }

    private ModuleSyntax? Parse(string text) =>
        parser.Parse(new SourceText("", text)) is { HasErrors: false } parsed ? parsed.Syntax : null;

    private static IEnumerable<string> Candidates(ModuleSyntax module)
    {
        var text = module.Source.Text;
        var withoutResult = module is { Result: not null, Declarations: [.., var last] } ? text[..last.Span.End] : text;
        return module.Declarations.Reverse().Select(declaration => text.Splice(declaration.Span, ""))
            .Prepend(withoutResult)
            .Concat(module.Parts().Reverse().SelectMany(part => part.Descendants())
                .SelectMany(
                    node => Replacements(node, text).Select(replacement => text.Splice(node.Span, replacement))));
    }

    private static IEnumerable<string> Replacements(SyntaxNode node, string text)
    {
        IEnumerable<string> Parts<T>(SyntaxNode whole)
            where T : SyntaxNode => whole.Children()
            .SelectMany(child => child is T part ? [part] : child.Children().OfType<T>())
            .Select(part => $"({text.Slice(part.Span)})");

        return node switch
        {
            LetDeclaration { Annotation: not null } let => [SyntaxPrinter.Print(let with { Annotation = null })],
            FunctionPath { Guard: not null } path =>
                ["", $"$ {text.Slice(path.Pattern.Span)} => ({text.Slice(path.Body.Span)})"],
            FunctionPath => [""],
            Expr => ["@", "0", "true", .. Parts<Expr>(node), .. WithoutOne(node)],
            TypeExpr => ["@", "TOP", .. Parts<TypeExpr>(node), .. WithoutOne(node)],
            Pattern => ["_"],
            _ => [],
        };
    }

    private static IEnumerable<string> WithoutOne(SyntaxNode node)
    {
        IEnumerable<SyntaxNode> smaller = node switch
        {
            LetExpr { Annotation: not null } let => [let with { Annotation = null }],
            ListExpr(var items) => items.Select((_, at) => new ListExpr(items.RemoveAt(at))),
            UnionType({ Length: > 2 } members) => members.Select((_, at) => new UnionType(members.RemoveAt(at))),
            NamedPartsType { Condition: not null } type => [type with { Condition = null }],
            QuantifiedType type =>
                type.Constraints.Select((_, at) => type with { Constraints = type.Constraints.RemoveAt(at) }),
            _ => [],
        };
        return smaller.Select(each => $"({SyntaxPrinter.Print(each)})");
    }
}
