using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Syntax;

/// <summary>The top-level values and types that are visible at one point of a file.</summary>
internal abstract class Scope
{
    public static Scope Empty { get; } = new ScopeBuilder().Current;

    public abstract Definition? FindValue(string name);

    public abstract Alias? FindType(string name);

    /// <summary>The visible values that are not predeclared, oldest first.</summary>
    public abstract IEnumerable<Definition> Values { get; }

    /// <summary>The visible aliases that are not predeclared, oldest first.</summary>
    public abstract IEnumerable<Alias> Types { get; }
}

/// <summary>A top-level <c>let</c> or <c>assume</c>, with the scope that its text is read in.</summary>
internal sealed class Definition(Identifier name, TypeExpr? annotation, Expr? value, Scope scope, SourceText source)
    : Global(name.Text, source, name.Span), IImportable
{
    private Expression? _body;
    private CoreType? _declaredType;

    public Identifier Name { get; } = name;

    public TypeExpr? Annotation { get; } = annotation;

    /// <summary>
    /// Null for an <c>assume</c>, and for a name imported through an interface. For a function of a <c>let rec</c>, a
    /// local one that gives that function.
    /// </summary>
    public Expr? Value { get; } = value;

    public Scope Scope { get; } = scope;

    public override Expression? Body => Value is null
        ? null
        : LazyInitializer.EnsureInitialized(ref _body, Lower);

    public override CoreType? DeclaredType => Annotation is null
        ? null
        : LazyInitializer.EnsureInitialized(ref _declaredType, () => NewTypeLowering().Lower(Annotation));

    /// <summary>For a name imported through a module's interface, all that is known of its value.</summary>
    public Archived? Archived { get; init; }

    /// <summary>
    /// For a name imported through a module's interface, the real definition. It may be run, never reasoned about.
    /// </summary>
    public Lazy<Definition?>? Implementation { get; init; }

    public override Definition? Runnable
    {
        get
        {
            var definition = this;
            while (definition is { Implementation: { } implementation })
            {
                definition = implementation.Value;
            }

            return definition?.Value is null ? null : definition;
        }
    }

    /// <summary>For a function of a <c>let rec</c>, the loop that it shares with the others.</summary>
    public Lazy<Expression>? Recursion { get; init; }

    private TypeLowering NewTypeLowering() => new(Scope, Source);

    private Expression Lower() => (Recursion, Value) switch
    {
        ({ } loop, LetRecExpr([_], _)) => loop.Value,
        ({ } loop, _) => new Expression.Projection(loop.Value, Name.Text) { Span = Value!.Span },
        _ => new ExpressionLowering(Scope, Source).Lower(Value!),
    };
}

/// <summary>
/// A <c>type</c> declaration. Its own name is not in <see cref="Scope"/>; in its body, that is recursion.
/// </summary>
internal sealed class Alias(TypeDeclaration declaration, Scope scope, SourceText source)
    : TypeAlias(declaration.Name.Text), IImportable
{
    private AliasEquation? _equation;

    public TypeDeclaration Declaration { get; } = declaration;

    public Scope Scope { get; } = scope;

    public SourceText Source { get; } = source;

    public override AliasEquation Equation =>
        LazyInitializer.EnsureInitialized(ref _equation, () => new TypeLowering(Scope, Source).Lower(Declaration));

    /// <summary>How the body uses each parameter, so that an application is checked without expanding it.</summary>
    public ImmutableArray<ParameterUse> ParameterUses { get; init; } = [];

    /// <summary>The body holds an arrow or an <c>ALL</c>, perhaps through other aliases.</summary>
    public bool HoldsFunctions { get; init; }

    /// <summary>For an alias imported through a module's interface, its meaning.</summary>
    public Archived? Archived { get; init; }
}

/// <summary>
/// The positions that a parameter has in its alias. One under an arrow is neither positive nor negative.
/// </summary>
[Flags]
internal enum ParameterUse
{
    None = 0,
    Positive = 1,
    Negative = 2,
    Subtracted = 4,
}

/// <summary>A file whose names are resolved and whose types are checked to be well formed.</summary>
/// <param name="Definitions">The file's own <c>let</c>s and <c>assume</c>s, in order.</param>
/// <param name="Result">The final expression, as a definition with an empty name.</param>
/// <param name="Scope">What is visible at the end of the file.</param>
internal sealed record BoundModule(
    ModuleSyntax Syntax,
    ImmutableArray<Definition> Definitions,
    Definition? Result,
    Scope Scope,
    ImmutableArray<Diagnostic> Diagnostics)
{
    public ImmutableArray<Definition> DefinitionsAndResult => Result is null ? Definitions : Definitions.Add(Result);

    /// <summary>The file's own <c>type</c>s, in order.</summary>
    public ImmutableArray<Alias> Aliases { get; init; } = [];

    /// <summary>Some type in the file has a condition.</summary>
    public bool HasConditions { get; init; }

    /// <summary>What each import brought in, with the number of definitions that stand before it.</summary>
    public ImmutableArray<(int Position, ImportedNames Names)> Imports { get; init; } = [];

    /// <summary>What was proved of the names that were visible before the first declaration.</summary>
    public ImmutableArray<Archived> OuterLemmas { get; init; } = [];

    /// <summary>
    /// The <c>let</c>s that a run evaluates before the final expression, in order. Those of an imported module stand
    /// where it is first imported. Every proof takes the earlier ones to have returned.
    /// </summary>
    public List<Definition> RunOrder()
    {
        List<Definition> order = [];
        LargeStack.Run(() => AddTo(order, new HashSet<BoundModule>(ReferenceEqualityComparer.Instance)));
        return order.FindAll(definition => definition.Value is not null);
    }

    private void AddTo(List<Definition> order, HashSet<BoundModule> reached)
    {
        var next = 0;
        foreach (var (position, names) in Imports)
        {
            order.AddRange(Definitions[next..position]);
            next = position;
            if (reached.Add(names.Module.Value))
            {
                names.Module.Value.AddTo(order, reached);
            }
        }

        order.AddRange(Definitions[next..]);
    }
}
