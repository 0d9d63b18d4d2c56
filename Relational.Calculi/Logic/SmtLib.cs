using System.Globalization;
using System.Numerics;
using System.Text;

namespace Relational.Calculi.Logic;

/// <summary>
/// Writes an implication as SMT-LIB. Every symbol is numbered, so no text of the user's reaches the solver.
/// </summary>
internal sealed class SmtLib
{
    private readonly StringBuilder script = new();
    private readonly Dictionary<Formula, string> names = [];
    private readonly Dictionary<(Formula? Function, string Signature), string> functions = [];
    private readonly HashSet<Formula> seen = [];

    /// <summary>Commands that are unsatisfiable exactly when the implication is valid.</summary>
    public static string Denial(IReadOnlyList<Formula> hypotheses, Formula goal)
    {
        var writer = new SmtLib();
        foreach (var fact in hypotheses.Append(Formula.Of(Operator.Not, goal)))
        {
            fact.Subformulas(writer.seen).ForEach(writer.Name);
            writer.Line($"(assert {writer.names[fact]})");
        }

        return writer.script.ToString();
    }

    private static string SortOf(Formula formula) => formula.Carrier == Carrier.Bool ? "Bool" : "Int";

    private static string Numeral(BigInteger value) =>
        value.Sign < 0 ? $"(- {Numeral(-value)})" : value.ToString(CultureInfo.InvariantCulture);

    private static string Symbol(Operator op) => op switch
    {
        Operator.Negate => "-",
        Operator.NotEqual => "distinct",
        Operator.Not => "not",
        Operator.And => "and",
        Operator.Or => "or",
        _ => FormulaPrinter.Infix[op].Sign,
    };

    private void Line(string text) => script.Append(text).Append('\n');

    // Each compound part is defined once, so sharing is kept and nothing nests deeply.
    private void Name(Formula formula)
    {
        if (formula.Constant is not null || formula.Operator is Operator.True or Operator.False)
        {
            names[formula] = formula.Constant is { } value ? Numeral(value) : formula.ToString();
            return;
        }

        var name = $"t{names.Count}";
        Line(formula.Operator switch
        {
            Operator.Variable => $"(declare-const {name} {SortOf(formula)})",
            Operator.Call =>
                Define(Uninterpreted(formula.Operands[0], formula.Operands[1..], formula), formula.Operands[1..]),
            _ when formula.IsNonlinear => Define(Uninterpreted(null, formula.Operands, formula), formula.Operands),
            var op => Define(Symbol(op), formula.Operands),
        });
        names[formula] = name;

        string Define(string function, Formula[] arguments) =>
            $"(define-fun {name} () {SortOf(formula)} "
            + $"({function} {string.Join(' ', arguments.Select(argument => names[argument]))}))";
    }

    private string Uninterpreted(Formula? function, Formula[] arguments, Formula call)
    {
        var signature = $"({string.Join(' ', arguments.Select(SortOf))}) {SortOf(call)}";
        if (functions.TryAdd((function, signature), $"f{functions.Count}"))
        {
            Line($"(declare-fun {functions[(function, signature)]} {signature})");
        }

        return functions[(function, signature)];
    }
}
