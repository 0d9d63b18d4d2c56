using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Syntax;

/// <summary>The values and types that an <c>import</c> brings in.</summary>
/// <param name="Module">Where they come from, to be run.</param>
internal sealed record ImportedNames(IEnumerable<Definition> Values, IEnumerable<Alias> Types, Lazy<BoundModule> Module)
{
    /// <summary>What was proved there and in all that it imports.</summary>
    public ImmutableArray<Archived> Lemmas { get; init; } = [];
}

/// <summary>Resolves the names of a file and checks that it is well formed.</summary>
internal sealed class Binder
{
    private readonly ModuleSyntax _module;
    private readonly Func<ImportDeclaration, ImportedNames?>? _imports;
    private readonly ScopeBuilder _scope;
    private readonly BindingContext _context;
    private readonly TypeBinder _types;
    private readonly ImmutableArray<Definition>.Builder _definitions = ImmutableArray.CreateBuilder<Definition>();
    private readonly List<Alias> _aliases = [];
    private readonly List<(int, ImportedNames)> _imported = [];
    private int _position;

    private Binder(ModuleSyntax module, Func<ImportDeclaration, ImportedNames?>? imports, Scope? outer)
    {
        (_module, _imports, _scope) = (module, imports, new ScopeBuilder(outer));
        _context = new BindingContext(module.Source, _scope.Current) { ExplainLaterName = ExplainLaterName };
        _types = new TypeBinder(_context);
    }

    /// <summary>Binds a file. The result's diagnostics are the binder's alone, not the parser's.</summary>
    /// <param name="imports">
    /// Resolves an import, or gives null for one whose failure the caller reports. After a failure, a name that is not
    /// found makes its user invalid with no further error. Without a resolver, each import is an error.
    /// </param>
    /// <param name="outer">What is visible before the first declaration.</param>
    public static BoundModule Bind(
        ModuleSyntax module, Func<ImportDeclaration, ImportedNames?>? imports = null, Scope? outer = null) =>
        LargeStack.Run(new Binder(module, imports, outer).BindModule);

    /// <summary>Binds an expression as a definition with an empty name.</summary>
    public static (Definition Definition, ImmutableArray<Diagnostic> Diagnostics) BindExpression(
        Expr expression, SourceText source, Scope scope)
    {
        var bound = Bind(new ModuleSyntax(source, [], expression), outer: scope);
        return (bound.Result!, bound.Diagnostics);
    }

    private BoundModule BindModule()
    {
        for (; _position < _module.Declarations.Length; _position++)
        {
            BindDeclaration(_module.Declarations[_position]);
            (_context.Scope, _context.IsInvalid) = (_scope.Current, false);
        }

        var result = _module.Result is { } value ? Define(new Identifier("") { Span = value.Span }, null, value) : null;
        return new BoundModule(_module, _definitions.ToImmutable(), result, _scope.Current, _context.Diagnostics)
        {
            HasConditions = _types.HasMetCondition,
            Aliases = [.. _aliases],
            Imports = [.. _imported],
        };
    }

    private void BindDeclaration(Declaration declaration)
    {
        switch (declaration)
        {
            case LetDeclaration let:
                Add(Define(let.Name, let.Annotation, let.Value));
                break;
            case AssumeDeclaration assume:
                Add(Define(assume.Name, assume.Type, null));
                break;
            case LetRecDeclaration let:
                DefineRecursive(let);
                break;
            case TypeDeclaration or BrokenDeclaration(not null, DeclaresType: true):
                BindRunOfAliases();
                break;
            case ImportDeclaration import:
                Import(import);
                break;
            case BrokenDeclaration({ } name, DeclaresType: false):
                Add(new Definition(name, null, null, _context.Scope, _module.Source) { IsInvalid = true });
                break;
        }
    }

    private Definition Define(Identifier name, TypeExpr? annotation, Expr? value)
    {
        if (annotation is not null)
        {
            _types.Bind(annotation);
        }

        if (value is not null)
        {
            _types.Expressions.Bind(value);
        }

        return new Definition(name, annotation, value, _context.Scope, _module.Source)
        {
            IsInvalid = _context.IsInvalid,
        };
    }

    private void DefineRecursive(LetRecDeclaration let)
    {
        _types.Expressions.BindRecursive(let.Functions, body: null);
        ImmutableArray<RecursiveFunction> bare = [.. let.Functions.Select(each => each with { Annotation = null })];
        var (scope, source) = (_context.Scope, _module.Source);
        var loop = new Lazy<Expression>(() => new ExpressionLowering(scope, source).LowerRecursion(bare));
        foreach (var (name, annotation, function) in let.Functions)
        {
            var value = new LetRecExpr(bare, new NameExpr(name.Text) { Span = name.Span }) { Span = function.Span };
            Add(new Definition(name, annotation, value, scope, source)
            {
                IsInvalid = _context.IsInvalid,
                Recursion = loop,
            });
        }
    }

    /// <summary>Binds the <c>type</c> declarations from here on, and stops at the last of them.</summary>
    private void BindRunOfAliases()
    {
        var start = _position;
        List<TypeDeclaration> declarations = [];
        while (AliasAt(start + declarations.Count) is { } declaration)
        {
            declarations.Add(declaration);
        }

        if (AliasRun.WithForwardReferences(declarations, _context.Scope) is not { } run)
        {
            for (var at = 0; at < declarations.Count; at++)
            {
                _position = start + at;
                _context.IsInvalid = _module.Declarations[_position] is BrokenDeclaration;
                Add(_types.Bind([declarations[at]], [_scope.Current], (_, _) => null)[0]);
            }

            return;
        }

        _position = start + declarations.Count - 1;
        foreach (var group in run.Groups())
        {
            _context.IsInvalid = _module.Declarations[start + group[0]] is BrokenDeclaration;
            var aliases = _types.Bind(
                [.. group.Select(at => declarations[at])],
                [.. group.Select(run.ScopeAt)],
                (name, member) => run.Resolve(name, group[member]) is { } at ? Array.BinarySearch(group, at) : null);
            foreach (var (at, alias) in group.Zip(aliases))
            {
                run.Aliases[at] = alias;
            }
        }

        Array.ForEach(run.Aliases, Add);
    }

    private TypeDeclaration? AliasAt(int position) => _module.Declarations.ElementAtOrDefault(position) switch
    {
        TypeDeclaration alias => alias,
        BrokenDeclaration({ } name, DeclaresType: true) broken =>
            new(name, [], new BottomType()) { Span = broken.Span },
        _ => null,
    };

    private void Add(Alias alias)
    {
        _aliases.Add(alias);
        _scope.Add(alias);
    }

    private void Add(Definition definition)
    {
        _definitions.Add(definition);
        _scope.Add(definition);
    }

    private void Import(ImportDeclaration import)
    {
        if (_imports is null)
        {
            _context.Report(DiagnosticCodes.UnresolvedImport, "files cannot be imported here", import.Span);
        }

        if (_imports?.Invoke(import) is not { } names)
        {
            _context.IsScopeIncomplete = true;
            return;
        }

        _imported.Add((_definitions.Count, names));
        foreach (var alias in names.Types)
        {
            _scope.Add(alias);
        }

        foreach (var value in names.Values)
        {
            _scope.Add(value);
        }
    }

    private string? ExplainLaterName(string name, bool isType)
    {
        for (var at = _position; at < _module.Declarations.Length; at++)
        {
            var declared = (_module.Declarations[at], isType) switch
            {
                (LetDeclaration let, false) => let.Name,
                (LetRecDeclaration let, false) =>
                    let.Functions.Select(function => function.Name).FirstOrDefault(each => each.Text == name),
                (AssumeDeclaration assume, false) => assume.Name,
                (TypeDeclaration alias, true) => alias.Name,
                _ => null,
            };
            if (declared?.Text == name)
            {
                return at == _position
                    ? "only the functions of a `let rec` can mention themselves"
                    : $"it is defined on line {_module.Source.PositionOf(declared.Span.Start).Line}, "
                        + "but a declaration sees only those above it"
                        + (isType ? " and those in the same run of `type` declarations" : "");
            }
        }

        return null;
    }
}
