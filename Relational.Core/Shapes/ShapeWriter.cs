using Relational.Evaluation;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Writes automata as types, with aliases where they fit exactly.</summary>
/// <param name="suggestName">Told a good name for each recursive type that the file has no alias for.</param>
internal sealed class ShapeWriter(Terms terms, Templates templates, Action<TypeDefinition, string> suggestName)
{
    private readonly Dictionary<Term, TypeDefinition> definitions = [];
    private readonly Dictionary<int, Term> variables = [];
    private readonly Dictionary<State, Term> written = [];
    private readonly Dictionary<State, Term> enclosing = [];
    private readonly HashSet<Term> selves = [];
    private int fuel;

    /// <summary>The type with its variables free, or null if its recursion is too tangled to write.</summary>
    public Term? Write(State root)
    {
        written.Clear();
        fuel = Budgets.ShapeStates * 2;
        var type = Visit(root);
        return fuel > 0 ? type : null;
    }

    private Term Visit(State state)
    {
        if (written.TryGetValue(state, out var type) || enclosing.TryGetValue(state, out type) || --fuel <= 0)
        {
            return type ?? terms.Top;
        }

        // A lone tag or pair is not made the start of a recursion, so that <succ> Even does not become a type of its
        // own.
        if (state.Height < State.Infinite
            || state is { Cases: [{ Head.Kind: Kind.Tag or Kind.Pair }], Variables: [], Openness: Openness.Closed })
        {
            type = Spell(state);
        }
        else
        {
            var self = enclosing[state] = terms.Temporary(Kind.TypeVariable);
            selves.Add(self);
            type = Tie(self, Spell(state));
            selves.Remove(self);
            enclosing.Remove(state);
        }

        return state.Height == State.Infinite && Terms.FreeVariables(type).Any(selves.Contains)
            ? type
            : written[state] = type;
    }

    // Equal recursive types share a definition, which is named after the tag or field that it recurs through.
    private Term Tie(Term self, Term body)
    {
        if (!body.Contains(self))
        {
            return body;
        }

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
            return terms.Make(template.Definition, Array.ConvertAll(arguments, Visit));
        }

        var own = Array.ConvertAll(state.Variables, id =>
            variables.TryGetValue(id, out var old) ? old : variables[id] = terms.Temporary(Kind.TypeVariable));
        if (state.IsOutput)
        {
            return terms.Union([.. own, .. state.Cases.Select(form => Spell(form.Map(Visit)))]);
        }

        var isOpen = state.Openness == Openness.Open;
        var cases = state.Cases.FindAll(form => !isOpen || !Array.TrueForAll(form.Parts, part => part.IsTop));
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
        RecordSymbol record =>
            terms.Intersection(record.Labels.Zip(form.Parts, (label, part) => terms.Make(label, part))),
        _ => terms.Make(form.Head, form.Parts),
    };
}
