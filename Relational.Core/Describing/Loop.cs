using Relational.Kernel;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// The one recursive alias for a group of functions that mention one another: a relation, or a function type. Its
/// clauses are the worlds of the group's heads, and the other members are written out inside them. With several heads
/// a tag on the input says which is meant, as if one function did the work of all.
/// </summary>
internal sealed class Loop
{
    private readonly Terms terms;
    private readonly TypeLifter types;
    private readonly Dictionary<Function, Label> tags = [];

    public Loop(Terms terms, TypeLifter types, IReadOnlyList<Function> heads)
    {
        (this.terms, this.types, Heads) = (terms, types, heads.ToHashSet());
        SharesCaptures = heads.All(head => head.IsLoop && head.Outer == heads[0].Outer);
        var names = new HashSet<string>();
        foreach (var head in heads.Count > 1 ? heads : [])
        {
            var name = head.Name.Length > 0 ? head.Name : "part";
            tags[head] = terms.TagLabel(Numbering.First(name, "", names.Add));
        }
    }

    public IReadOnlySet<Function> Heads { get; }

    /// <summary>
    /// The heads come from one <c>loop</c>, so the captures never change and are the alias's parameters. Otherwise
    /// each head's captures are a part of its input.
    /// </summary>
    public bool SharesCaptures { get; }

    public bool IsRelation { get; set; }

    /// <summary>
    /// A capture reaches a result, so the relation has one result for an input only if that is one value.
    /// </summary>
    public bool ReturnsCaptures { get; set; }

    /// <summary>The variables of the constants that the group uses, which are the alias's last parameters.</summary>
    public List<Term> Constants { get; } = [];

    public TypeDefinition Definition { get; set; } = null!;

    public bool IsComplete => Definition?.Body is not null;

    public Term Instance(Term[] captures) => terms.Make(Definition, [.. SharesCaptures ? captures : [], .. Constants]);

    public Term Input(Function head, Term[] captures, Term argument) => tags.TryGetValue(head, out var tag)
        ? terms.Make(tag, SharesCaptures ? argument : terms.Tuple([argument, .. captures]))
        : argument;

    public Term TypeOf(Function head, Term[] captures) =>
        tags.Count > 0 ? terms.Forwarder(Instance(captures), IsRelation, argument => Input(head, captures, argument))
        : IsRelation ? types.RelationalArrow(Instance(captures))
        : Instance(captures);
}
