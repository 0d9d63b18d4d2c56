using System.Globalization;
using System.Text;

namespace Relational.Calculi.Logic;

/// <summary>How tightly an operator binds, loosest first. The parser and the printer share it.</summary>
internal enum Precedence
{
    Implication,
    Disjunction,
    Conjunction,
    Negation,
    Comparison,
    Sum,
    Product,
    Sign,
    Call,
    Atom,
}

/// <summary>Writes formulas in the syntax of liquid programs.</summary>
internal static class FormulaPrinter
{
    public static readonly IReadOnlyDictionary<Operator, (string Sign, Precedence Level)> Infix =
        new Dictionary<Operator, (string, Precedence)>
        {
            [Operator.Implies] = ("=>", Precedence.Implication),
            [Operator.Or] = ("||", Precedence.Disjunction),
            [Operator.And] = ("&&", Precedence.Conjunction),
            [Operator.Equal] = ("=", Precedence.Comparison),
            [Operator.NotEqual] = ("!=", Precedence.Comparison),
            [Operator.Less] = ("<", Precedence.Comparison),
            [Operator.AtMost] = ("<=", Precedence.Comparison),
            [Operator.Greater] = (">", Precedence.Comparison),
            [Operator.AtLeast] = (">=", Precedence.Comparison),
            [Operator.Add] = ("+", Precedence.Sum),
            [Operator.Subtract] = ("-", Precedence.Sum),
            [Operator.Multiply] = ("*", Precedence.Product),
        };

    public static string Print(Formula formula, Func<Formula, string> nameOf)
    {
        var text = new StringBuilder();
        Write(text, formula, Precedence.Implication, nameOf);
        return text.ToString();
    }

    private static (string Prefix, string Separator, Precedence Level) Notation(Formula formula) =>
        formula.Operator switch
        {
            Operator.True => ("true", "", Precedence.Atom),
            Operator.False => ("false", "", Precedence.Atom),
            Operator.Variable => ("", "", Precedence.Atom),
            Operator.Number => (formula.Constant!.Value.ToString(CultureInfo.InvariantCulture), "", Precedence.Atom),
            Operator.Negate => ("-", "", Precedence.Sign),
            Operator.Not => ("not ", "", Precedence.Negation),
            Operator.Call => ("", " ", Precedence.Call),
            var op => ("", $" {Infix[op].Sign} ", Infix[op].Level),
        };

    private static void Write(StringBuilder text, Formula formula, Precedence place, Func<Formula, string> nameOf)
    {
        var (prefix, separator, level) = Notation(formula);
        var groupsLeft =
            level is Precedence.Sum or Precedence.Product or Precedence.Conjunction or Precedence.Disjunction;
        text.Append(level < place ? "(" : "").Append(formula.Operator == Operator.Variable ? nameOf(formula) : prefix);
        for (var i = 0; i < formula.Operands.Length; i++)
        {
            var operandPlace =
                level == Precedence.Negation ? Precedence.Call : i == 0 && groupsLeft ? level : level + 1;
            Write(text.Append(i == 0 ? "" : separator), formula.Operands[i], operandPlace, nameOf);
        }

        text.Append(level < place ? ")" : "");
    }
}
