using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Shapes;

/// <summary>Writes automata as types, with aliases where they fit exactly.</summary>
/// <param name="suggestName">Told a good name for each recursive type that the file has no alias for.</param>
internal sealed class ShapeWriter(
    Terms terms, Templates templates, IntegerShapes integers, Action<TypeDefinition, string> suggestName)
{
    private readonly Dictionary<Term, TypeDefinition> definitions = [];
    private readonly Dictionary<int, Term> variables = [];
    private readonly Dictionary<(Term Self, Term Body), Term> tied = [];

    // One variable for each depth of recursion; the first few stand for the states that are being written.
    private readonly List<Term> selves = [];
    private int depth;

    // By the places of the states.
    private Term?[] written = [];
    private int fuel;

    private Converter<State, Term> Visitor => field ??= Visit;

    /// <summary>The type with its variables free, or null if its recursion is too tangled to write.</summary>
    public Term? Write(State root)
    {
        written = new Term?[root.Family.Count];
        depth = 0;
        fuel = Budgets.ShapeStates * 2;
        var type = Visit(root);
        return fuel > 0 ? type : null;
    }

    private Term Visit(State state)
    {
        if (written[state.Place] is not null || --fuel <= 0)
        {
            return written[state.Place] ?? terms.Top;
        }

        // A lone tag or pair is not made the start of a recursion, so that <succ> Even does not become a type of its
        // own.
        var isPlain = state.Height < State.Infinite
            || state is { Cases: [{ Head.Kind: Kind.Tag or Kind.Pair }], Variables: [], Openness: Openness.Closed };
        var type = isPlain ? Spell(state) : SpellRecursive(state);
        written[state.Place] = state.Height == State.Infinite && MentionsEnclosing(type) ? null : type;
        return type;
    }

    private Term SpellRecursive(State state)
    {
        if (selves.Count == depth)
        {
            selves.Add(terms.Temporary(Kind.TypeVariable));
        }

        var self = written[state.Place] = selves[depth++];
        var body = Spell(state);
        depth--;
        if (!body.Contains(self))
        {
            return body;
        }

        return tied.TryGetValue((self, body), out var type) ? type : tied[(self, body)] = Tie(self, body);
    }

    private bool MentionsEnclosing(Term type)
    {
        for (var index = 0; index < depth && type.Has(Contents.TypeVariable); index++)
        {
            if (type.Contains(selves[index]))
            {
                return true;
            }
        }

        return false;
    }

    // Equal recursive types share a definition, which is named after the tag or field that it recurs through.
    private Term Tie(Term self, Term body)
    {
        var parameters = Terms.FreeVariables(body).Where(variable => variable != self).ToArray();
        var key = terms.Replace(
            body, parameters.Prepend(self).Index().ToDictionary(entry => entry.Item, entry => terms.Slot(entry.Index)));
        if (!definitions.TryGetValue(key, out var definition))
        {
            definitions[key] = definition = terms.Define(parameters, self, body);
            if (body.Subterms(Contents.TypeVariable)
                .FindLast(part => part.Head is Label && part.Contains(self))?.Head is Label label)
            {
                suggestName(definition, label.Text);
            }
        }

        return terms.Make(definition, parameters);
    }

    private Term Spell(State state)
    {
        if (templates.NameOf(state) is var (template, arguments))
        {
            return terms.Make(template.Definition, Array.ConvertAll(arguments, Visitor));
        }

        var own = state.Variables.Length == 0 ? [] : Array.ConvertAll(state.Variables, VariableOf);
        if (state.IsOutput || (state.Openness != Openness.Open && !state.HasSeveralArrows))
        {
            var forms = new Term[state.Cases.Length];
            for (var index = 0; index < forms.Length; index++)
            {
                forms[index] = Spell(state.Cases[index].Map(Visitor));
            }

            var union = integers.Gathered(terms.Union(forms));
            return own.Length == 0
                ? union
                : terms.Build(state.IsOutput ? Symbol.Union : Symbol.Intersection, [.. own, union]);
        }

        return state.IsFree ? terms.Intersection(own) : SpellInput(state, own);
    }

    private Term VariableOf(int id) =>
        variables.TryGetValue(id, out var old) ? old : variables[id] = terms.Temporary(Kind.TypeVariable);

    private Term SpellInput(State state, Term[] own)
    {
        var isOpen = state.Openness == Openness.Open;
        var cases = Array.FindAll(state.Cases, form => !isOpen || !Array.TrueForAll(form.Parts, part => part.IsTop));
        var alternatives = cases.GroupBy(form => form.Head)
            .Select(alike => terms.Intersection(alike.Select(form => Spell(form.Map(Visit)))));
        var others = isOpen
            ? terms.Intersection(cases.Where(form => form.Head != Symbol.Arrow)
                .Select(form => terms.Not(Spell(form.Map(_ => terms.Top)))))
            : terms.Bottom;
        return terms.Intersection([.. own, terms.Union([.. alternatives, others])]);
    }

    private Term Spell(Case<Term> form) => form.Head switch
    {
        WholeType atom => atom.Type,
        Update { Label: var label } => terms.Intersection(
            terms.Make(Symbol.Image, terms.Operator(new Primitive(PrimitiveKind.SetField, label.Text)),
                terms.Pair(form.Parts[0], form.Parts[1])),
            terms.Make(label, form.Parts[1])),
        RecordSymbol record =>
            terms.Intersection(record.Labels.Zip(form.Parts, (label, part) => terms.Make(label, part))),
        _ => terms.Make(form.Head, form.Parts),
    };
}
