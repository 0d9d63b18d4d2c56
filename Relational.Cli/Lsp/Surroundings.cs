using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>The syntax around one offset of a module, and the names that are visible there.</summary>
internal sealed class Surroundings
{
    private readonly SourceText _source;
    private readonly List<Referent> _locals = [];

    public Surroundings(BoundModule module, int offset)
    {
        _source = module.Syntax.Source;
        Item = module.Syntax.Declarations.Append<SyntaxNode?>(module.Syntax.Result)
            .LastOrDefault(item => item?.Span.Start <= offset);
        var start = Item?.Span.Start ?? 0;
        var next = module.Definitions.Append(module.Result).FirstOrDefault(each => each?.Name.Span.Start >= start);
        Owner = next is not null && Item is not null && Covers(Item.Span, next.Name.Span.Start) ? next : null;

        // Only definitions keep a scope that is sure to be reachable; an alias may be hidden by a later one.
        Scope = next?.Scope ?? module.Scope;
        if (Item is TypeDeclaration or BrokenDeclaration { DeclaresType: true })
        {
            OwnAlias = FindAlias(Scope, Item is TypeDeclaration alias ? alias.Name : ((BrokenDeclaration)Item).Name);
            Scope = OwnAlias?.Scope ?? Scope;
        }

        Innermost = Item;
        while (Innermost?.Children().LastOrDefault(child => Covers(child.Span, offset)) is { } child)
        {
            _locals.AddRange(Introduced(Innermost, child));
            Innermost = child;
        }
    }

    /// <summary>The last declaration, or final expression, that starts at or before the offset.</summary>
    public SyntaxNode? Item { get; }

    /// <summary>The definition that <see cref="Item"/> makes, if it makes one.</summary>
    public Definition? Owner { get; }

    /// <summary>The alias that <see cref="Item"/> makes, if it makes one.</summary>
    public Alias? OwnAlias { get; }

    public SyntaxNode? Innermost { get; }

    /// <summary>The top-level names.</summary>
    public Scope Scope { get; }

    /// <summary>The local values and types, innermost first.</summary>
    public IEnumerable<Referent> Locals => Enumerable.Reverse(_locals);

    /// <summary>A cursor just after a name still counts as on it.</summary>
    public static bool Covers(TextSpan span, int offset) => span.Start <= offset && offset <= span.End;

    public static IEnumerable<Identifier> VariablesOf(SyntaxNode? node) => node switch
    {
        TypeDeclaration alias => alias.Parameters,
        QuantifiedType quantified => quantified.Variables,
        FixpointType fixpoint => [fixpoint.Variable],
        _ => [],
    };

    public Referent? FindValue(string name) =>
        Locals.FirstOrDefault(local => local is LocalReferent && local.Name == name)
        ?? (Scope.FindValue(name) is { } definition ? new ValueReferent(definition) : null);

    public Referent? FindType(string name) =>
        Locals.FirstOrDefault(local => local is not LocalReferent && local.Name == name)
        ?? (Scope.FindType(name) is { } alias ? new AliasReferent(alias) : null);

    private Alias? FindAlias(Scope later, Identifier? name)
    {
        var alias = name is null ? null : later.FindType(name.Text);
        while (alias is not null && !(alias.Source == _source && alias.Declaration.Name.Span == name!.Span))
        {
            alias = alias.Scope.FindType(name!.Text);
        }

        return alias;
    }

    /// <summary>The names that a node makes visible in one of its children.</summary>
    private IEnumerable<Referent> Introduced(SyntaxNode parent, SyntaxNode child) => parent switch
    {
        FunctionPath path when ReferenceEquals(child, path.Body) => NamesIn(path.Pattern),
        LetExpr let when ReferenceEquals(child, let.Body) => NamesIn(let.Pattern),
        TypeDeclaration when OwnAlias is not null => [new AliasReferent(OwnAlias), .. TypeVariables(parent)],
        _ => TypeVariables(parent),
    };

    private IEnumerable<Referent> TypeVariables(SyntaxNode node) =>
        VariablesOf(node).Select(variable => new TypeVariableReferent(variable, _source));

    private IEnumerable<Referent> NamesIn(Pattern pattern) =>
        pattern.Descendants().OfType<NamePattern>().Select(name => new LocalReferent(name, Owner!));
}
