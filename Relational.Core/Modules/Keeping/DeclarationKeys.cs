using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// The keys of a module's declarations, worked out on demand. A key covers which declaration it is, its tokens, and the
/// keys of all that it mentions. No two declarations of a file share one, however alike they are. So where a key is the
/// same in two files, all that it reaches is the same, and is the same object in one file exactly when in the other.
/// </summary>
internal sealed class DeclarationKeys
{
    private readonly BoundModule _module;
    private readonly TokenText _text;
    private readonly InterfaceKeys _imported;
    private readonly Dictionary<IImportable, (TextSpan Span, string Identity)> _own = [];
    private readonly Dictionary<object, Fingerprint> _meanings = [];
    private readonly Dictionary<object, Fingerprint> _runs = [];
    private Fingerprint? _ofAliases;

    public DeclarationKeys(BoundModule module, TokenText text, InterfaceKeys imported)
    {
        (_module, _text, _imported) = (module, text, imported);
        Dictionary<string, int> values = [], types = [];
        var at = 0;
        foreach (var declaration in module.Syntax.Declarations)
        {
            // The functions of one `let rec` share their code, so each is known by all of them.
            var first = at;
            var identity = "";
            for (; at < module.Definitions.Length && module.Definitions[at].NameSpan.Start < declaration.Span.End; at++)
            {
                identity += Identify(module.Definitions[at].Name.Text, values);
            }

            foreach (var definition in module.Definitions.AsSpan()[first..at])
            {
                _own[definition] = (declaration.Span, $"value {definition.Name.Text}{identity}");
            }
        }

        foreach (var alias in module.Aliases)
        {
            _own[alias] = (alias.Declaration.Span, $"type{Identify(alias.DisplayName, types)}");
        }

        if (module.Result is { } result)
        {
            var start = module.Syntax.Declarations is [.., var last] ? last.Span.End : 0;
            _own[result] = (new TextSpan(start, result.Source.Text.Length), "result");
        }
    }

    /// <summary>Covers all the valid aliases of the file.</summary>
    public Fingerprint OfAliases =>
        _ofAliases ??= Fingerprint.Of([.. _module.Aliases.Where(alias => !alias.IsInvalid).Select(MeaningOf)]);

    /// <summary>Where a declaration of this file is written.</summary>
    public TextSpan SpanOf(IImportable declaration) => _own[declaration].Span;

    /// <summary>Covers all that the goals of a definition say.</summary>
    public Fingerprint GoalsOf(Definition definition) => Hash(definition, Mentions.In(definition), MeaningOf);

    /// <summary>Covers what others know of it: of an annotated value, nothing about its body.</summary>
    public Fingerprint MeaningOf(object mentioned)
    {
        if (!_meanings.TryGetValue(mentioned, out var key))
        {
            _meanings[mentioned] = key =
                mentioned is Definition { DeclaredType: { } type } typed && _own.ContainsKey(typed)
                ? Hash(typed, Mentions.In(type), MeaningOf, AnnotationSpanOf(typed))
                : Whole(mentioned, MeaningOf);
        }

        return key;
    }

    /// <summary>Covers all the text of this file that running it may reach.</summary>
    public Fingerprint RunOf(object mentioned) =>
        _runs.TryGetValue(mentioned, out var key) ? key : _runs[mentioned] = Whole(mentioned, RunOf);

    /// <summary>The definition, then all of this file that it reaches, in an order that its run key decides.</summary>
    public IEnumerable<IImportable> ReachedFrom(Definition definition)
    {
        HashSet<IImportable> seen = [definition];
        var pending = new Queue<IImportable>(seen);
        while (pending.TryDequeue(out var next))
        {
            yield return next;
            foreach (var other in Mentions.In(next).OfType<IImportable>().Where(_own.ContainsKey).Where(seen.Add))
            {
                pending.Enqueue(other);
            }
        }
    }

    private static string Identify(string name, Dictionary<string, int> repeats) =>
        $" {name} {repeats[name] = repeats.GetValueOrDefault(name) + 1}";

    // A node's span may leave out the brackets around it, so this reaches to the neighbours on both sides.
    private TextSpan AnnotationSpanOf(Definition definition) => new(
        definition.NameSpan.Start,
        Math.Max(definition.Annotation!.Span.End, definition.Value?.Span.Start ?? SpanOf(definition).End));

    private Fingerprint Whole(object mentioned, Func<object, Fingerprint> keyOf) => mentioned switch
    {
        IImportable { Archived: { } entry } => _imported.KeyOf(entry),
        Alias { Group: [_, ..] } member => OfMember(member, keyOf),
        IImportable declaration when _own.ContainsKey(declaration) =>
            Hash(declaration, Mentions.In(declaration), keyOf),
        Alias alias when alias.Source == Predeclared.Source => Fingerprint.Of($"predeclared type {alias.DisplayName}"),
        Global value when value.Source == Predeclared.Source || Prelude.Members.Contains(value) =>
            Fingerprint.Of($"predeclared value {value.DisplayName} {value.Source.Path}"),
        _ => throw new UnreachableException($"{_module.Syntax.Source.Path} mentions something that has no key"),
    };

    // Mutually recursive aliases are hashed together, with one another known by name.
    private Fingerprint OfMember(Alias alias, Func<object, Fingerprint> keyOf)
    {
        Fingerprint Inside(object other) =>
            other is Alias member && alias.Group.Contains(member)
                ? Fingerprint.Of(_own[member].Identity)
                : keyOf(other);

        var members = alias.Group.Cast<Alias>().Select(member => Hash(member, Mentions.In(member), Inside));
        return Fingerprint.Of([Inside(alias), .. members]);
    }

    private Fingerprint Hash(
        IImportable declaration, List<object> mentions, Func<object, Fingerprint> keyOf, TextSpan? part = null)
    {
        var (span, identity) = _own[declaration];
        return _text.HashOf(identity, part ?? span, [.. mentions.Select(keyOf)]);
    }
}
