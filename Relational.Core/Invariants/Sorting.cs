using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>What the functions in one place of a call are called on, and what they return.</summary>
internal sealed record CallSorts(Automaton Input, Automaton Output);

/// <summary>Makes the variables and predicates of contracts from what the automata know.</summary>
/// <param name="keepsNaturals">The program counts with tags, so that a natural number must be known to be one.</param>
/// <param name="modulus">Predicates may also speak of remainders by this.</param>
internal sealed class Sorting(Engine engine, MadeFunctions made, bool keepsNaturals, int? modulus)
{
    private readonly Terms terms = engine.Terms;
    private readonly AutomatonAnalysis automata = engine.Automata;

    public Dictionary<Term, Predicate> Predicates { get; } = [];

    public bool IsInteger(Automaton automaton) => !automaton.IsEmpty && automata.IsIn(automaton, terms.Integers);

    public bool IsFunction(Automaton automaton) => !automaton.IsEmpty && automata.IsIn(automaton, terms.Functions);

    /// <summary>
    /// A type that holds the automaton, and the other values that a loop is likely to put in its place.
    /// </summary>
    public Term SortOf(Automaton automaton)
    {
        if (IsInteger(automaton))
        {
            return keepsNaturals && automata.IsIn(automaton, terms.Range(0, null))
                ? terms.Range(0, null)
                : terms.Integers;
        }

        return automata.Types.TypeOf(automata.Datatypes.Uniform(automaton));
    }

    /// <param name="around">The sorts of the variables that are in scope besides the form's own.</param>
    public Described Describe(Term form, List<Bound> sorts, IEnumerable<Bound> around)
    {
        var (parameters, features) = (new List<Term>(), new List<Term>());
        foreach (var (variable, sort) in around.Concat(sorts).DistinctBy(sort => sort.Lower))
        {
            var automaton = automata.AutomatonOf(sort);
            if (IsInteger(automaton) || IsList(automaton))
            {
                parameters.Add(variable);
                features.Add(IsInteger(automaton) ? variable : terms.Call(made.Length, variable));
            }
        }

        if (modulus is { } divisor)
        {
            features.AddRange(
                features.ConvertAll(each => terms.Operation(PrimitiveKind.Remainder, each, terms.Numeral(divisor)))
            );
        }

        var predicate = new Predicate(terms, parameters, features);
        Predicates[predicate.Placeholder] = predicate;
        return new Described(form, sorts, predicate);
    }

    /// <summary>
    /// The forms that the values of an automaton have, down to integers, lists and other recursive data.
    /// </summary>
    public List<Described> DescribeForms(Automaton automaton, List<Bound> around, Func<Term> newVariable, int most)
    {
        var sorts = new Dictionary<Term, Term>();
        var forms = FormsOf(automaton, most);
        return forms.ConvertAll(form =>
            Describe(form, [.. Terms.FreeVariables(form).Select(each => new Bound(each, sorts[each]))], around)
        );

        List<Term> FormsOf(Automaton part, int room)
        {
            if (part.IsEmpty)
            {
                return [];
            }

            var isListed =
                !part.IsAny
                && !IsInteger(part)
                && !IsList(part)
                && part.Cycle.Length == 0
                && part.Alternatives.Length <= room
                && Array.TrueForAll(part.Alternatives, way =>
                    way.Head.Kind is Kind.Unit or Kind.Tag or Kind.Pair || way.Head is RecordSymbol { IsOpen: false }
                );
            if (!isListed)
            {
                var variable = newVariable();
                sorts[variable] = SortOf(part);
                return [variable];
            }

            return [.. part.Alternatives.SelectMany(way => Combine(way, room / part.Alternatives.Length))];
        }

        IEnumerable<Term> Combine(Alternative way, int room)
        {
            List<Term[]> rows =
            [
                [],
            ];
            foreach (var part in way.Parts)
            {
                var choices = FormsOf(part, room / Math.Max(rows.Count, 1));
                rows = [.. rows.SelectMany(row => choices.Select(choice => (Term[])[.. row, choice]))];
            }

            return rows.Select(row => terms.Make(way.Head, row));
        }
    }

    private static bool IsList(Automaton automaton) =>
        automaton.Alternatives.Length > 0
        && Array.TrueForAll(automaton.Alternatives, way => way.Head is Label { Text: Notation.Nil or Notation.Cons });
}
