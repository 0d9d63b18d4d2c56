using System.Collections.Immutable;
using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>The definitions and aliases of a module, by the offsets of their names.</summary>
internal sealed class TopLevel(BoundModule module)
{
    private readonly Dictionary<int, Referent> _byOffset = module.Definitions
        .Select(Referent (definition) => new ValueReferent(definition))
        .Concat(module.Aliases.Select(alias => new AliasReferent(alias)))
        .ToDictionary(referent => referent.Span.Start);

    public BoundModule Module => module;

    /// <summary>What a declaration declares.</summary>
    public IEnumerable<Referent> DeclaredBy(SyntaxNode? item) =>
        NamesOf(item).Select(name => _byOffset.GetValueOrDefault(name.Span.Start)).OfType<Referent>();

    public static IEnumerable<Identifier> NamesOf(SyntaxNode? item) => item switch
    {
        LetDeclaration let => [let.Name],
        LetRecDeclaration let => let.Functions.Select(function => function.Name),
        AssumeDeclaration assume => [assume.Name],
        TypeDeclaration alias => [alias.Name],
        BrokenDeclaration { Name: { } name } => [name],
        _ => [],
    };

    /// <summary>The names that are visible where a declaration or the final expression starts.</summary>
    public NameScope ScopeOf(SyntaxNode? item) => DeclaredBy(item).FirstOrDefault() switch
    {
        ValueReferent(var definition) => new(this, definition.Scope, definition),
        AliasReferent(var alias) => new(this, alias.Scope, null),
        _ when item is Expr => new(this, module.Scope, module.Result),
        _ => new(this, NextAfter(item?.Span.Start ?? 0)?.Scope ?? module.Scope, null),
    };

    private Definition? NextAfter(int offset) =>
        module.Definitions.FirstOrDefault(definition => definition.Name.Span.Start >= offset);
}

/// <summary>The names that are visible at one node. All features take the rules of scope from here.</summary>
/// <param name="Outer">The top-level names.</param>
/// <param name="Owner">The definition that the node is in.</param>
internal sealed record NameScope(TopLevel File, Scope Outer, Definition? Owner)
{
    /// <summary>Innermost first.</summary>
    public ImmutableStack<Referent> Locals { get; private init; } = [];

    private SourceText Source => File.Module.Syntax.Source;

    public Referent? FindValue(string name) =>
        Locals.FirstOrDefault(local => local.Name == name && local.IsValue)
        ?? (Outer.FindValue(name) is { } definition ? new ValueReferent(definition) : null);

    public Referent? FindType(string name) =>
        Locals.FirstOrDefault(local => local.Name == name && local.IsType)
        ?? (Outer.FindType(name) is { } alias ? new AliasReferent(alias) : null);

    /// <summary>The names that a node introduces itself, and not through a pattern.</summary>
    public IEnumerable<Referent> IntroducedBy(SyntaxNode node) => node switch
    {
        TypeDeclaration alias => [.. File.DeclaredBy(alias), .. TypeVariables(alias.Parameters)],
        Declaration => File.DeclaredBy(node),
        LetRecExpr let => let.Functions.Select(function => new LocalReferent(function.Name, Source, let, Owner)),
        QuantifiedType quantified => TypeVariables(quantified.Variables),
        NamedPartsType named => TypeVariables(named.Parts.Select(part => part.Name).OfType<Identifier>()),
        FixpointType fixpoint => [new TypeVariableReferent(fixpoint.Variable, Source, IsRecursion: true)],
        _ => [],
    };

    /// <summary>
    /// The parts of a node, each with what it sees. A pattern sees its own names, so that those of a later alternative
    /// lead to the first.
    /// </summary>
    public IEnumerable<(SyntaxNode Node, NameScope Scope)> PartsOf(SyntaxNode node) => node switch
    {
        FunctionPath path => WithPattern(path, path.Pattern).Over(path.Children()),
        LetExpr let =>
            [.. Over([let.Annotation, let.Value]), .. WithPattern(let, let.Pattern).Over([let.Pattern, let.Body])],
        LetRecExpr let =>
            [.. Recursive(let, let.Functions), .. With(IntroducedBy(let)).Over([let.Body])],
        LetRecDeclaration let => Recursive(let, let.Functions),
        ArrowType(NamedPartsType domain, var result) => [(domain, this), (result, With(IntroducedBy(domain)))],
        TypeDeclaration or TypeExpr => With(IntroducedBy(node)).Over(node.Children()),
        _ => Over(node.Children()),
    };

    /// <summary>The functions of a <c>let rec</c> see its names, and their annotations do not.</summary>
    private IEnumerable<(SyntaxNode, NameScope)> Recursive(SyntaxNode let, ImmutableArray<RecursiveFunction> functions)
    {
        var names = IntroducedBy(let).ToList();
        var inside = With(names);
        return functions.Zip(names).SelectMany(each =>
        {
            var owner = (each.Second as ValueReferent)?.Definition ?? Owner;
            return Over([each.First.Annotation]).Append((each.First.Function, inside with { Owner = owner }));
        });
    }

    private IEnumerable<(SyntaxNode, NameScope)> Over(IEnumerable<SyntaxNode?> nodes) =>
        nodes.OfType<SyntaxNode>().Select(node => (node, this));

    private NameScope With(IEnumerable<Referent> introduced) =>
        this with { Locals = introduced.Aggregate(Locals, (locals, each) => locals.Push(each)) };

    /// <summary>In half-written code, a name may be in only some alternatives of a pattern.</summary>
    private NameScope WithPattern(SyntaxNode binder, Pattern pattern) => With(
        pattern.Descendants()
            .Select(node => node is NamePattern name ? name.Variables()[0] : (node as AsPattern)?.Name)
            .OfType<Identifier>()
            .OrderBy(name => name.Span.Start)
            .DistinctBy(name => name.Text)
            .Select(name => new LocalReferent(name, Source, binder, Owner)));

    private IEnumerable<Referent> TypeVariables(IEnumerable<Identifier> names) =>
        names.Select(name => new TypeVariableReferent(name, Source));
}
